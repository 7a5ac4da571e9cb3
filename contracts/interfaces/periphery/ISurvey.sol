// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @notice Reads many pools of both engines in few bytes, for a program that searches for routes.
/// @dev There are three lists of pools, each in order of creation: 0 has the range pools, 1 the open bin pools and 2
/// the permissioned ones. A pool's slot is three times its index in its list, plus the list's number.
///
/// Hooked range pools are in none of them, so that no search meets one by chance. The exchange's `getHookedPoolKeys`
/// lists those, and the slot of each is 2^31 plus its index there. A survey asks no hook.
///
/// An answer is a series of records, each of which is a count and then that many numbers. A number below 224 is one
/// byte. Any other is the byte 223 + n, and then its n bytes, highest first. A signed number x is written as 2x or,
/// if it is negative, as -2x - 1.
interface ISurvey {
    /// @notice What never changes in the pools of a page of one list. Each costs about 10,000 gas.
    /// @return total The length of the list. A page past its end is empty.
    /// @return records For a range pool: X, Y, fee and tick spacing. For a bin pool: A, B, its address, the decimals of
    /// A and B, the fixed fees for paying A and B, tick spacing, kinds, and 1 if its swaps are reserved.
    function listPools(
        uint256 list,
        uint256 start,
        uint256 size
    ) external view returns (uint256 total, bytes memory records);

    /// @notice The prices and nearest ticks of some pools. Each costs about 60,000 gas, and each tick up to 10,000.
    /// @param slots Four bytes for each pool.
    /// @param depth The most ticks wanted on each side of a price, up to 500.
    /// @return records One for each slot, which is empty if the pool has no liquidity at any price or does not exist.
    /// A range pool's starts with its signed current tick, root price and liquidity. A bin pool's starts with its
    /// signed active tick, reserves of A and B and protocol fee ratio and, if it is permissioned, its two present fees.
    /// Then come the ticks below and those above, nearest first. Each side is a count, 1 if there are more ticks, and
    /// for each tick its distance from the current one, and its signed liquidity change upward or its two reserves.
    /// The current tick of a range pool counts as below, and the active tick of a bin pool as above.
    /// A range pool's ends with the last week of its meter, or zero if that has never run.
    function surveyPools(bytes calldata slots, uint256 depth) external view returns (bytes memory records);
}
