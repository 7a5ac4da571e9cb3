// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {Offer} from "../interfaces/incentives/RewardTypes.sol";
import {IRewards} from "../interfaces/IRewards.sol";

/// @notice A token that only pretends to move, and that funds offers in as many clones of itself as a test wants.
contract DustToken {
    /// @dev Without one, the token is broken: only paying it in works.
    bytes32 private immutable SYMBOL;

    uint256 private transient _received;

    error Broken();

    modifier unlessBroken() {
        if (SYMBOL == 0) revert Broken();
        _;
    }

    constructor(bytes32 symbol_) {
        SYMBOL = symbol_;
    }

    /// @notice Funds one week of `count` offers like this one, each in a new clone.
    function scatter(
        IRewards rewards,
        Offer memory offer,
        uint256 week,
        uint256 amount,
        address refundee,
        uint256 count
    ) external {
        for (uint256 i = 0; i < count; ++i) {
            offer.token = Clones.clone(address(this));
            rewards.fund(offer, week, 1, amount, refundee);
        }
    }

    function transferFrom(address, address, uint256 amount) external returns (bool) {
        _received += amount;
        return true;
    }

    function transfer(address, uint256) external view unlessBroken returns (bool) {
        return true;
    }

    function balanceOf(address) external view returns (uint256) {
        return _received;
    }

    function symbol() external view unlessBroken returns (bytes32) {
        return SYMBOL;
    }

    function decimals() external view unlessBroken returns (uint8) {
        return 18;
    }
}
