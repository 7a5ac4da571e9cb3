// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibCall} from "solady/src/utils/LibCall.sol";
import {IBatchReader, ViewAnswer, ViewCall} from "../interfaces/IBatchReader.sol";

/// @title The batch reader
/// @notice `IBatchReader` describes it. Unaudited.
contract BatchReader is IBatchReader {
    uint256 private constant MAX_PAGE_BYTES = 256 * 1024;
    uint16 private constant MAX_UNTRUSTED_BYTES = 1024;

    /// @dev Enough to copy and encode a full page, and one more answer as long, with the memory that this takes.
    uint256 private constant GAS_RESERVE = 3_000_000;

    /// @inheritdoc IBatchReader
    function read(ViewCall[] calldata calls) external view returns (ViewAnswer[] memory answers) {
        ViewAnswer[] memory found = new ViewAnswer[](calls.length);
        uint256 count = 0;
        for (uint256 size = 0; count < calls.length && size < MAX_PAGE_BYTES; ++count) {
            (ViewAnswer memory answer, bool hadAllItsGas) = _ask(calls[count]);
            if (!answer.success && !hadAllItsGas && count != 0) break;
            found[count] = answer;
            size += answer.data.length;
        }

        answers = new ViewAnswer[](count);
        for (uint256 i = 0; i < count; ++i) answers[i] = found[i];
    }

    function _ask(ViewCall calldata call) private view returns (ViewAnswer memory answer, bool hadAllItsGas) {
        uint256 spare = Math.zeroFloorSub(gasleft(), GAS_RESERVE);
        if (call.gasLimit == 0) {
            (answer.success, answer.data) = call.target.staticcall{gas: spare}(call.data);
            return (answer, false);
        }
        uint256 allowed = Math.min(call.gasLimit, spare);
        (answer.success, , answer.data) = LibCall.tryStaticCall(call.target, allowed, MAX_UNTRUSTED_BYTES, call.data);
        return (answer, allowed == call.gasLimit);
    }
}
