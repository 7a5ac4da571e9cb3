// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {PoolKey} from "./clamm/ClammTypes.sol";

/// @notice One token's fees of one week.
/// @param week The Unix time at which the week starts, a multiple of 604,800.
/// @param supply The escrow's votes one second before that. It is zero only for fees that await a week with votes.
struct Pot {
    uint48 week;
    uint208 supply;
    uint256 amount;
}

/// @title The fee distributor
/// @notice Shares the protocol's fees among the escrow's lockers, week by week. It has no admin. Unaudited.
/// @dev The native coin is token zero. Fees belong to the week in which they are recorded. Once it is over, an account
/// can claim their amount × its own votes ÷ all votes, rounded down, as both stood one second before the week began.
/// Delegation plays no part, and claims never expire. A week without votes passes its fees to the next that has some.
///
/// Each token's recorded fees lie in a vault of their own, so a token can harm only its own claimants. For them to be
/// safe, it must report balances truthfully. A tax on transfers is borne before fees are recorded, and again by the
/// claimant. What a rebase adds is recorded as fees. What it takes is made good from later fees, and until then the
/// last claims fail. For fees not to get stuck, the token must let them travel from the pool to the distributor, on to
/// its vault, and on to someone whom the claimant chooses.
///
/// `sweep` and `claim` give each move of a token 1,000,000 gas, and skip one that fails. They revert instead if a move
/// runs out of gas with less than that, so that a low gas limit never passes for a refusal. A hostile token can burn
/// the whole allowance in each of its moves, so leave it out. The functions for one token have no cap on gas, and
/// revert with the token's reason. The allowance is the token's alone: its vault and its books are paid for outside it.
interface IFeeDistributor {
    /// @notice Fees were added to a week.
    event FeesRecorded(address indexed token, uint256 indexed week, uint256 amount);

    /// @notice The fees of a week without votes moved to a later week.
    event FeesPassedOn(address indexed token, uint256 fromWeek, uint256 toWeek, uint256 amount);

    event FeesClaimed(address indexed account, address indexed token, address recipient, uint256 amount);

    /// @notice A sweep could not bring a token in, and left it where it was, for `sweepCredit` or `sweepBinPool`.
    /// @param source The range pools' exchange, which keeps the fees as a credit, or a bin pool.
    event SweepSkipped(address indexed token, address source);

    /// @notice A claim could not send a token, which stays claimable.
    event ClaimSkipped(address indexed account, address indexed token);

    /// @notice The bin factory pays its fees to another address.
    error NotBinFeeReceiver(address receiver);

    /// @notice A token's move used up the gas, of which it had less than `needed`. Raise the transaction's limit.
    error InsufficientGas(address token, uint256 needed);

    /// @notice Collects and records the protocol's fees in both tokens of each pool. Anyone may.
    /// @dev Reverts if a pool does not exist, or pays its fees to another address. Under a tab, the exchange may
    /// have lent out a token, which is then skipped like any that fails to move.
    function sweep(PoolKey[] calldata rangePools, address[] calldata binPools) external;

    /// @notice Collects and records the distributor's credit at the range pools, which a skipped sweep leaves.
    function sweepCredit(address token) external returns (uint256 recorded);

    /// @notice Collects and records the protocol's fees in one token of a bin pool.
    function sweepBinPool(address pool, bool isTokenA) external returns (uint256 recorded);

    /// @notice Adds to this week's fees whatever of a token was sent here and is not yet recorded. Anyone may.
    function record(address token) external returns (uint256 recorded);

    /// @notice Pays the caller's fees in each token to `recipient`, for up to 104 weeks with fees in each.
    /// @return amounts In the order of `tokens`, with zero for one that was skipped.
    function claim(address[] calldata tokens, address recipient) external returns (uint256[] memory amounts);

    /// @notice The same for one token.
    function claimToken(address token, address recipient) external returns (uint256 amount);

    /// @return amount What the account's next claim of a token would pay.
    /// @return more Whether that claim would stop at its limit of weeks, and leave finished ones for another.
    function claimable(address account, address token) external view returns (uint256 amount, bool more);

    /// @return vault Where the token's recorded fees lie. It is address zero until the first are recorded.
    /// @return received All the fees ever recorded.
    /// @return claimed All the fees ever paid.
    /// @return potCount The number of weeks with fees.
    function getBook(
        address token
    ) external view returns (address vault, uint256 received, uint256 claimed, uint256 potCount);

    /// @notice Those of `count` weeks with fees from place `start` on that exist, oldest first. 2,000 fit one call.
    function getPots(address token, uint256 start, uint256 count) external view returns (Pot[] memory pots);

    /// @notice The number of tokens in which fees were ever recorded.
    function tokenCount() external view returns (uint256);

    /// @notice Those of `count` such tokens from place `start` on that exist. 5,000 fit one call.
    /// @dev Anyone can add a token to this list, by recording some of it.
    function getTokens(uint256 start, uint256 count) external view returns (address[] memory tokens);

    /// @notice The Unix time at which this week started.
    function currentWeek() external view returns (uint256);

    function escrow() external view returns (address);

    function clamm() external view returns (address);

    function binFactory() external view returns (address);
}
