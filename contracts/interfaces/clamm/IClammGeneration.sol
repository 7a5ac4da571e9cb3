// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice Which storage the exchange's code understands.
interface IClammGeneration {
    /// @notice Code can read what its own generation and the earlier ones have stored, so `setCode` never goes back to
    /// a lower number. The code of release 0.1.0 lacks this function.
    function generation() external view returns (uint256);
}
