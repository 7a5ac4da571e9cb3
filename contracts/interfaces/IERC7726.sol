// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice ERC-7726: what an amount of one asset is worth in another.
interface IERC7726 {
    /// @notice The worth of `baseAmount` of `base` in `quote`, rounded down. Both are in their smallest units, and the
    /// native coin is 0xEeee...EEeE.
    /// @dev Reverts if the answer does not fit 256 bits.
    function getQuote(uint256 baseAmount, address base, address quote) external view returns (uint256 quoteAmount);
}
