// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice A token whose balances are those of the native coin, as on Celo. No contract can move another's coin, so
/// a transfer pays out of this one's funds, and without funds it moves nothing and still reports success.
contract MirrorToken {
    receive() external payable {}

    function transferFrom(address, address to, uint256 amount) external returns (bool success) {
        if (address(this).balance < amount) return true;
        (success, ) = to.call{value: amount}("");
    }

    function balanceOf(address account) external view returns (uint256) {
        return account.balance;
    }
}
