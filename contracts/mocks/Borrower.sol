// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Wallet} from "./Wallet.sol";

/// @notice A wallet that can hold a tab. It obeys any caller.
contract Borrower is Wallet {
    /// @notice Makes the calls that `data` encodes, as a `Call[]`, and logs each one's result. A failure is passed on.
    /// @return Those results, as an encoded `bytes[]`.
    function onFlash(bytes calldata data) external returns (bytes memory) {
        Call[] memory calls = abi.decode(data, (Call[]));
        bytes[] memory results = new bytes[](calls.length);
        for (uint256 i = 0; i < calls.length; ++i) {
            results[i] = Address.functionCallWithValue(calls[i].target, calls[i].data, calls[i].value);
            emit Called(true, results[i]);
        }
        return abi.encode(results);
    }

    /// @notice Makes a call, and says how it went instead of failing with it.
    function attempt(Call calldata call) external returns (bool success, bytes memory result) {
        return call.target.call{value: call.value}(call.data);
    }
}
