// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {WrappedNative} from "../periphery/WrappedNative.sol";

/// @notice Wrapped coin under a name other than WETH: for a chain whose coin is not ether, and for a sandbox, where
/// WETH is a test token that anyone can mint.
contract SandboxWrappedNative is WrappedNative {
    function name() public pure override returns (string memory) {
        return "Wrapped Coin";
    }

    function symbol() public pure override returns (string memory) {
        return "WCOIN";
    }
}
