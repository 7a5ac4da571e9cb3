// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Liquidity, SqrtPrice} from "../../clamm/types/Decimals.sol";
import {IClamm} from "../../interfaces/IClamm.sol";
import {HookBase} from "./HookBase.sol";

/// @title Pools in which only listed accounts trade and deposit
/// @notice One list serves all of its pools, and each charges its cap. It checks a position's first holder, and is
/// never asked about a transfer or a withdrawal. To list a contract that anyone can call, such as the router, is to
/// list everyone. Unaudited.
contract AllowlistHook is HookBase {
    mapping(address account => bool) public isAllowed;

    event AllowedSet(address indexed account, bool allowed);

    error NotAllowed(address account);

    constructor(IClamm clamm, address owner_) HookBase(clamm, owner_) {}

    function setAllowed(address[] calldata accounts, bool allowed) external onlyOwner {
        for (uint256 i = 0; i < accounts.length; ++i) {
            isAllowed[accounts[i]] = allowed;
            emit AllowedSet(accounts[i], allowed);
        }
    }

    /// @dev The exchange lowers the fee to the pool's cap.
    function beforeSwap(
        bytes32,
        address sender,
        bool,
        uint256,
        bool,
        SqrtPrice,
        Liquidity,
        uint96
    ) external view returns (uint256 fee, uint96 memo) {
        _checkAllowed(sender);
        return (type(uint256).max, 0);
    }

    /// @notice Both whoever pays and whoever gets the liquidity must be listed.
    function beforeDeposit(
        bytes32,
        address sender,
        address holder,
        int24,
        int24,
        Liquidity
    ) external view override returns (bool) {
        _checkAllowed(sender);
        _checkAllowed(holder);
        return true;
    }

    function _checkAllowed(address account) private view {
        if (!isAllowed[account]) revert NotAllowed(account);
    }
}
