// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IPayments} from "./periphery/IPayments.sol";
import {BinPosition, Deposit, Payout} from "./periphery/PeripheryTypes.sol";

/// @title Positions in bin pools
/// @notice An ERC-721 in which each token holds up to 100 bins of one pool, and follows them through moves and merges.
/// A token's owner, and whoever the owner has approved, may add to it and withdraw from it. Unaudited.
/// @dev A token's shares are in the pool, in this contract's subaccount with the token's id. Whoever buys a token
/// should bind the sale to its contents, which the seller can withdraw until the last moment.
///
/// A deposit first calls the pool's `splitTick` for each of its ticks whose shares are dear. One that carries native
/// coin pays the pool's wrapped coin wholly out of it. Deadlines are the last Unix second at which the call may happen.
interface IBinPositions is IPayments {
    /// @notice A position was opened or added to.
    event PositionIncreased(uint256 indexed tokenId, address indexed pool, uint256 amountA, uint256 amountB);

    /// @notice A position was reduced or closed.
    event PositionDecreased(uint256 indexed tokenId, address indexed pool, uint256 amountA, uint256 amountB);

    /// @notice There is no such shape.
    error InvalidShape(uint8 shape);

    /// @notice The ticks are reversed, or there are several for the single shape.
    error InvalidTickRange(int32 lowerTick, int32 upperTick);

    /// @notice The position would hold more than `limit` bins. Merged bins still count.
    error TooManyBins(uint256 count, uint256 limit);

    /// @notice The pool's price is outside the deposit's bounds.
    error PriceOutOfBounds(uint256 sqrtPrice, uint256 minSqrtPrice, uint256 maxSqrtPrice);

    /// @notice Rounding would take too much of this tick's part. Each bin must be worth 100 of either token's smallest
    /// units, and a new one must get 1e11 shares. A range on both sides of the price needs both tokens.
    error DepositTooSmall(int32 tick);

    /// @notice A portion is above zero and at most 1e18.
    error InvalidPortion(uint256 portion);

    /// @notice The position does not hold this bin, or the bin is named twice.
    error BinNotInPosition(uint32 binId);

    /// @notice The withdrawal pays less of a token than the caller accepts.
    error PayoutUnderMinimum(uint256 amountA, uint256 amountB, uint256 minAmountA, uint256 minAmountB);

    /// @notice Deposits, and mints the position to `recipient`, which must accept ERC-721 tokens if it is a contract.
    /// @dev An EIP-7702 account that opens a position for itself is not asked. One that is named by someone else is.
    function openPosition(
        address pool,
        Deposit calldata deposit,
        address recipient,
        uint256 deadline
    ) external payable returns (uint256 tokenId, uint256 amountA, uint256 amountB);

    /// @notice Deposits into a position. The ticks and the kind need not be those that it holds already.
    /// @dev Never guess the id of a position that is still to be opened, as in a batch. A stranger can take that id
    /// first, in any pool, and approve the caller, whose deposit is then the stranger's.
    function increasePosition(
        uint256 tokenId,
        Deposit calldata deposit,
        uint256 deadline
    ) external payable returns (uint256 amountA, uint256 amountB);

    /// @notice Withdraws the same portion of every bin, and keeps the token.
    /// @param portion With 18 decimals: 1e18 is all.
    function decreasePosition(
        uint256 tokenId,
        uint256 portion,
        Payout calldata payout,
        uint256 deadline
    ) external returns (uint256 amountA, uint256 amountB);

    /// @notice Withdraws the whole of some bins, and keeps the token and its other bins. While one of the pool's tokens
    /// is frozen, this takes out the bins that hold only the other.
    /// @param binIds Each is a `binId` that `getPosition` gives. The last of the position's bins takes its place.
    function withdrawBins(
        uint256 tokenId,
        uint32[] calldata binIds,
        Payout calldata payout,
        uint256 deadline
    ) external returns (uint256 amountA, uint256 amountB);

    /// @notice Withdraws everything, and burns the token.
    function closePosition(
        uint256 tokenId,
        Payout calldata payout,
        uint256 deadline
    ) external returns (uint256 amountA, uint256 amountB);

    /// @notice What a deposit would cost now, and the bin shares that it would buy in each tick after any split.
    function previewDeposit(
        address pool,
        Deposit calldata deposit
    ) external view returns (uint256 amountA, uint256 amountB, uint128[] memory shares);

    /// @notice A position's bins and what they are worth.
    /// @dev Each bin is valued as if it were withdrawn alone. Closing the position pays at least as much: where bins
    /// share a tick, what rounding leaves of one goes in part to the next.
    function getPosition(uint256 tokenId) external view returns (BinPosition memory);

    /// @notice A page of an owner's tokens, and their total number. When a token leaves, the last takes its place.
    /// @param size The most tokens wanted. A page has 1,000 at most.
    function getPositionIds(
        address owner,
        uint256 size,
        uint256 offset
    ) external view returns (uint256[] memory tokenIds, uint256 total);
}
