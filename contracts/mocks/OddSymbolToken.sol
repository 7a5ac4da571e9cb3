// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {TestToken} from "./TestToken.sol";

/// @notice A token whose `symbol` returns whatever bytes it is given, or reverts if they are empty.
contract OddSymbolToken is TestToken("", 18) {
    bytes private _answer;

    function setSymbolAnswer(bytes calldata answer) external {
        _answer = answer;
    }

    function symbol() public view override returns (string memory) {
        bytes memory answer = _answer;
        assembly ("memory-safe") {
            if iszero(mload(answer)) {
                revert(0, 0)
            }
            return(add(answer, 32), mload(answer))
        }
    }
}
