// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice One view to call.
/// @param gasLimit Zero for a contract that is trusted. Anything else is the most gas that the call may use, and also
/// cuts its answer to 1,024 bytes.
struct ViewCall {
    address target;
    uint256 gasLimit;
    bytes data;
}

/// @param data What the view returned or, unless `success`, reverted with.
struct ViewAnswer {
    bool success;
    bytes data;
}

/// @title The batch reader
/// @notice Answers many views in one `eth_call`. It is not for transactions, and has no state. Unaudited.
interface IBatchReader {
    /// @notice Answers the calls in order, for as long as the gas lasts and the answers total less than 256 KiB.
    /// @dev Send 500 calls at most, and send those left over again. The first is always answered. A later one that may
    /// have failed for want of gas ends the page unanswered, so no answer depends on its place in the batch.
    function read(ViewCall[] calldata calls) external view returns (ViewAnswer[] memory answers);
}
