// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {IWrappedNative} from "../interfaces/IWrappedNative.sol";

/// @notice Wrapped native coin, for a chain that has none. Unaudited.
/// @dev Like WETH9, it gives the receiver of a withdrawal only the 2,300 gas stipend.
contract WrappedNative is ERC20("Wrapped Ether", "WETH"), IWrappedNative {
    error CoinRefused();

    receive() external payable {
        deposit();
    }

    /// @inheritdoc IWrappedNative
    function deposit() public payable {
        _mint(msg.sender, msg.value);
    }

    /// @inheritdoc IWrappedNative
    function withdraw(uint256 amount) external {
        _burn(msg.sender, amount);
        // A call without coin has no stipend, so every contract would refuse it.
        if (amount == 0) return;
        (bool sent, ) = msg.sender.call{value: amount, gas: 0}("");
        if (!sent) revert CoinRefused();
    }
}
