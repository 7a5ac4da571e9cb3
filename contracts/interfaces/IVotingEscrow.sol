// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

/// @param amount The base tokens locked.
/// @param end The Unix time from which they can be unstaked.
/// @param votes What the lockup adds to its owner's balance, until it is unstaked.
struct Lockup {
    uint128 amount;
    uint128 end;
    uint256 votes;
}

/// @title The voting escrow
/// @notice Locks a token for votes. It has the ABI of Maverick V2's escrow, less the incentive batches. Unaudited.
/// @dev The contract is also OpenZeppelin's `ERC20Votes`, on the timestamp clock, and its `Multicall`; their functions
/// are not repeated here. Votes count in a ballot only once their holder has delegated, if only to themselves. The
/// escrow has no admin.
///
/// A lockup's id is its place in its owner's list, and never changes. Unstaking empties the place, which then reads as
/// zeros and is not used again.
///
/// For the escrow to be safe, the base token must report balances truthfully, and never lower the escrow's balance
/// except by the amount of a transfer from it. It may return nothing, refuse transfers of zero, or call back. A payment
/// in that arrives short reverts. For funds not to get stuck, the token must let the escrow transfer to someone whom
/// the owner chooses.
interface IVotingEscrow {
    /// @notice A lockup was created, or written anew by an extension or a merge.
    event Stake(address indexed user, uint256 lockupId, Lockup lockup);

    /// @notice A lockup was withdrawn, or consumed by an extension or a merge, whose `Stake` follows.
    event Unstake(address indexed user, uint256 lockupId, Lockup lockup);

    /// @notice An owner approved or revoked an extender. A merge ends approvals without this event.
    event ExtenderApproval(address staker, address extender, uint256 lockupId, bool newState);

    /// @notice The recipient is address zero or the escrow, from which nobody could get the tokens back.
    error VotingEscrowInvalidAddress(address);

    /// @notice A stake is of nothing, or a lockup would hold 2^128 or more.
    error VotingEscrowInvalidAmount(uint256);

    /// @notice The lockup would end too soon or too late. For a merge of expired lockups, `duration` is zero.
    error VotingEscrowInvalidDuration(uint256 duration, uint256 minDuration, uint256 maxDuration);

    /// @notice An extension would end before the lockup does.
    error VotingEscrowInvalidEndTime(uint256 newEnd, uint256 oldEnd);

    /// @notice The lockup would end more than 60 years after the escrow's deployment.
    error VotingEscrowLifetimeExceeded(uint256 end, uint256 lastEnd);

    /// @notice The account has never had a lockup with this id.
    error VotingEscrowUnknownLockup(address account, uint256 lockupId);

    /// @notice The lockup was unstaked or merged away, or a merge lists it twice.
    error VotingEscrowStakeAlreadyRedeemed();

    /// @notice The lockup has not ended.
    error VotingEscrowStakeStillLocked(uint256 currentTime, uint256 endTime);

    /// @notice A merge lists no lockup.
    error VotingEscrowNothingToMerge();

    /// @notice The caller neither owns the lockup nor is approved for it.
    error VotingEscrowNotApprovedExtender(address account, address extender, uint256 lockupId);

    /// @notice Locks the caller's tokens in a new lockup for `to`, whose delegate and other lockups stay as they are.
    /// @param duration In seconds from now, from `MIN_STAKE_DURATION` to `MAX_STAKE_DURATION`.
    function stake(uint128 amount, uint256 duration, address to) external returns (Lockup memory lockup);

    /// @notice The same, for the caller.
    function stakeToSender(uint128 amount, uint256 duration) external returns (Lockup memory lockup);

    /// @notice Empties one of the caller's lockups that has ended, burns its votes, and sends its tokens to `to`.
    function unstake(uint256 lockupId, address to) external returns (Lockup memory lockup);

    /// @notice The same, to the caller.
    function unstakeToSender(uint256 lockupId) external returns (Lockup memory lockup);

    /// @notice Relocks one of the caller's lockups, ended or not, and prices all of it at the new end.
    /// @param duration In seconds **from now**, not from the old end. The new end may not be the earlier one.
    /// @param amount Tokens that the caller adds. It may be zero.
    function extendForSender(
        uint256 lockupId,
        uint256 duration,
        uint128 amount
    ) external returns (Lockup memory newLockup);

    /// @notice The same for a lockup of `account`, by its owner or an approved extender. The caller pays `amount`.
    function extendForAccount(
        address account,
        uint256 lockupId,
        uint256 duration,
        uint128 amount
    ) external returns (Lockup memory newLockup);

    /// @notice Joins lockups of the caller under the first id listed, and prices their sum at the latest of their ends,
    /// which must be four weeks away or more. It ends every extender's approval on all of them.
    /// @dev Someone else can have chosen that end: a stranger who staked for the caller, or an extender who acts just
    /// before the merge. To bound it, follow the merge with `extendForSender` in one `multicall`.
    function merge(uint256[] calldata lockupIds) external returns (Lockup memory newLockup);

    /// @notice Lets `extender` extend one of the caller's lockups.
    /// @dev The extender can then keep it locked for as long as the approval stands, even after it has ended, and with
    /// whatever the owner has added since. Revoking does not shorten what they have done.
    function approveExtender(address extender, uint256 lockupId) external;

    /// @notice Ends such an approval.
    function revokeExtender(address extender, uint256 lockupId) external;

    /// @notice Submits the caller's EIP-2612 permit on the base token. Put it first in a `multicall`.
    /// @dev What counts is the allowance afterwards, so it is no matter who submits the permit first.
    function applyPermit(uint256 amount, uint256 deadline, uint8 v, bytes32 r, bytes32 s) external;

    /// @notice The lockup that a stake would make now. Its votes are
    /// amount × 1.5^((end − startTimestamp) / 365 days), rounded down, to within one part in 10^14 plus one unit.
    function previewVotes(uint128 amount, uint256 duration) external view returns (Lockup memory lockup);

    function getLockup(address staker, uint256 index) external view returns (Lockup memory lockup);

    /// @notice Those of `count` lockups from id `start` on that exist, emptied ones included. 3,000 fit one call.
    function getLockups(address staker, uint256 start, uint256 count) external view returns (Lockup[] memory lockups);

    /// @notice How many lockups an account has ever had.
    function lockupCount(address staker) external view returns (uint256 count);

    /// @notice Whether an approval stands. An owner needs none, and has none unless they gave it to themselves.
    function isApprovedExtender(address account, address extender, uint256 lockupId) external view returns (bool);

    /// @notice The token that is locked.
    function baseToken() external view returns (address);

    /// @notice The time of deployment, from which the votes' exponent runs.
    function startTimestamp() external view returns (uint256 timestamp);

    // The names are Maverick's.
    // solhint-disable func-name-mixedcase

    /// @notice 1.5 with 18 decimals: a year's growth in votes.
    function YEAR_BASE() external view returns (uint256);

    /// @notice Four weeks.
    function MIN_STAKE_DURATION() external view returns (uint256 duration);

    /// @notice Four years of 365 days.
    function MAX_STAKE_DURATION() external view returns (uint256 duration);
}
