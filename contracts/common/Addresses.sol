// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ICallErrors} from "../interfaces/ICallErrors.sol";

/// @notice Returns an address that has code, and refuses any other.
function contractAt(address account) view returns (address) {
    if (account.code.length == 0) revert ICallErrors.NotAContract(account);
    return account;
}
