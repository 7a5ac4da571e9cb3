// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {contractAt} from "../common/Addresses.sol";
import {pageLength} from "../common/Paging.sol";
import {Tokens} from "../common/Tokens.sol";
import {IVotingEscrow, Lockup} from "../interfaces/IVotingEscrow.sol";
import {EscrowVotes} from "./EscrowVotes.sol";
import {Extenders} from "./lockups/Extenders.sol";
import {Lock, Locks} from "./lockups/Lock.sol";

/// @title The voting escrow
/// @notice `IVotingEscrow` describes it. Unaudited.
contract VotingEscrow is IVotingEscrow, EscrowVotes, Multicall, ReentrancyGuardTransient {
    uint256 public constant YEAR_BASE = 1.5e18;
    uint256 public constant MIN_STAKE_DURATION = 4 weeks;
    uint256 public constant MAX_STAKE_DURATION = 4 * 365 days;

    address private immutable BASE_TOKEN;
    uint256 private immutable START = block.timestamp;

    mapping(address owner => Lock[]) private _locks;
    mapping(address owner => mapping(uint256 lockupId => Extenders)) private _extenders;

    constructor(address baseToken_, string memory name_, string memory symbol_) EscrowVotes(name_, symbol_) {
        BASE_TOKEN = contractAt(baseToken_);
    }

    /// @inheritdoc IVotingEscrow
    function stake(uint128 amount, uint256 duration, address to) public nonReentrant returns (Lockup memory lockup) {
        if (amount == 0) revert VotingEscrowInvalidAmount(amount);
        _checkRecipient(to);
        Lock lock = _price(amount, duration);
        lockup = _unpack(lock);

        _locks[to].push(lock);
        _mint(to, lockup.votes);
        emit Stake(to, _locks[to].length - 1, lockup);

        Tokens.pull(BASE_TOKEN, amount);
    }

    /// @inheritdoc IVotingEscrow
    function stakeToSender(uint128 amount, uint256 duration) external returns (Lockup memory lockup) {
        return stake(amount, duration, msg.sender);
    }

    /// @inheritdoc IVotingEscrow
    function unstake(uint256 lockupId, address to) public nonReentrant returns (Lockup memory lockup) {
        _checkRecipient(to);
        lockup = _unpack(_liveLock(msg.sender, lockupId));
        if (block.timestamp < lockup.end) revert VotingEscrowStakeStillLocked(block.timestamp, lockup.end);

        _locks[msg.sender][lockupId] = Locks.EMPTY;
        _burn(msg.sender, lockup.votes);
        emit Unstake(msg.sender, lockupId, lockup);

        Tokens.send(BASE_TOKEN, to, lockup.amount);
    }

    /// @inheritdoc IVotingEscrow
    function unstakeToSender(uint256 lockupId) external returns (Lockup memory lockup) {
        return unstake(lockupId, msg.sender);
    }

    /// @inheritdoc IVotingEscrow
    function extendForAccount(
        address account,
        uint256 lockupId,
        uint256 duration,
        uint128 amount
    ) public nonReentrant returns (Lockup memory newLockup) {
        if (msg.sender != account && !isApprovedExtender(account, msg.sender, lockupId)) {
            revert VotingEscrowNotApprovedExtender(account, msg.sender, lockupId);
        }
        Lockup memory old = _unpack(_liveLock(account, lockupId));
        Lock lock = _price(uint256(old.amount) + amount, duration);
        if (_endOf(lock) < old.end) revert VotingEscrowInvalidEndTime(_endOf(lock), old.end);

        emit Unstake(account, lockupId, old);
        newLockup = _relock(account, lockupId, lock, old.votes);

        if (amount != 0) Tokens.pull(BASE_TOKEN, amount);
    }

    /// @inheritdoc IVotingEscrow
    function extendForSender(
        uint256 lockupId,
        uint256 duration,
        uint128 amount
    ) external returns (Lockup memory newLockup) {
        return extendForAccount(msg.sender, lockupId, duration, amount);
    }

    /// @inheritdoc IVotingEscrow
    function merge(uint256[] calldata lockupIds) external nonReentrant returns (Lockup memory newLockup) {
        if (lockupIds.length == 0) revert VotingEscrowNothingToMerge();

        (uint256 amount, uint256 end, uint256 votes) = (0, 0, 0);
        for (uint256 i = 0; i < lockupIds.length; ++i) {
            uint256 lockupId = lockupIds[i];
            Lockup memory old = _unpack(_liveLock(msg.sender, lockupId));
            (amount, end, votes) = (amount + old.amount, Math.max(end, old.end), votes + old.votes);

            // Emptying each at once is what refuses a repeated id.
            _locks[msg.sender][lockupId] = Locks.EMPTY;
            _extenders[msg.sender][lockupId].clear();
            emit Unstake(msg.sender, lockupId, old);
        }
        return _relock(msg.sender, lockupIds[0], _price(amount, Math.zeroFloorSub(end, block.timestamp)), votes);
    }

    /// @inheritdoc IVotingEscrow
    function approveExtender(address extender, uint256 lockupId) external {
        _liveLock(msg.sender, lockupId);
        _extenders[msg.sender][lockupId].add(extender);
        emit ExtenderApproval(msg.sender, extender, lockupId, true);
    }

    /// @inheritdoc IVotingEscrow
    function revokeExtender(address extender, uint256 lockupId) external {
        _knownLock(msg.sender, lockupId);
        _extenders[msg.sender][lockupId].remove(extender);
        emit ExtenderApproval(msg.sender, extender, lockupId, false);
    }

    /// @inheritdoc IVotingEscrow
    function applyPermit(uint256 amount, uint256 deadline, uint8 v, bytes32 r, bytes32 s) external {
        Tokens.permit(BASE_TOKEN, amount, deadline, v, r, s);
    }

    /// @inheritdoc IVotingEscrow
    function previewVotes(uint128 amount, uint256 duration) external view returns (Lockup memory lockup) {
        return _unpack(_price(amount, duration));
    }

    /// @inheritdoc IVotingEscrow
    function getLockup(address staker, uint256 index) external view returns (Lockup memory lockup) {
        return _unpack(_knownLock(staker, index));
    }

    /// @inheritdoc IVotingEscrow
    function getLockups(address staker, uint256 start, uint256 count) external view returns (Lockup[] memory lockups) {
        Lock[] storage locks = _locks[staker];
        lockups = new Lockup[](pageLength(count, start, locks.length));
        for (uint256 i = 0; i < lockups.length; ++i) lockups[i] = _unpack(locks[start + i]);
    }

    /// @inheritdoc IVotingEscrow
    function lockupCount(address staker) external view returns (uint256 count) {
        return _locks[staker].length;
    }

    /// @inheritdoc IVotingEscrow
    function baseToken() external view returns (address) {
        return BASE_TOKEN;
    }

    /// @inheritdoc IVotingEscrow
    function startTimestamp() external view returns (uint256 timestamp) {
        return START;
    }

    /// @inheritdoc IVotingEscrow
    function isApprovedExtender(address account, address extender, uint256 lockupId) public view returns (bool) {
        return _extenders[account][lockupId].contains(extender);
    }

    /// @notice Votes are counted in the base token's units, so they have its decimals, or 18 if it names none.
    function decimals() public view override returns (uint8) {
        (bool known, uint8 baseDecimals) = SafeERC20.tryGetDecimals(IERC20(BASE_TOKEN));
        return known ? baseDecimals : super.decimals();
    }

    /// @dev Stores a lockup that replaces others, and mints the votes that it adds to theirs. It has at least as many,
    /// because it holds all their tokens and ends no earlier.
    function _relock(
        address owner,
        uint256 lockupId,
        Lock lock,
        uint256 oldVotes
    ) private returns (Lockup memory lockup) {
        lockup = _unpack(lock);
        _locks[owner][lockupId] = lock;
        if (lockup.votes != oldVotes) _mint(owner, lockup.votes - oldVotes);
        emit Stake(owner, lockupId, lockup);
    }

    /// @dev The lockup of an amount for a duration from now, if the escrow can hold it.
    function _price(uint256 amount, uint256 duration) private view returns (Lock) {
        if (duration < MIN_STAKE_DURATION || duration > MAX_STAKE_DURATION) {
            revert VotingEscrowInvalidDuration(duration, MIN_STAKE_DURATION, MAX_STAKE_DURATION);
        }
        if (amount > type(uint128).max) revert VotingEscrowInvalidAmount(amount);
        uint256 end = block.timestamp + duration;
        if (end > START + Locks.MAX_TERM) revert VotingEscrowLifetimeExceeded(end, START + Locks.MAX_TERM);
        // The cast is safe after the check above.
        return Locks.priced(uint128(amount), end - START);
    }

    function _unpack(Lock lock) private view returns (Lockup memory lockup) {
        // The cast is safe: an end is a timestamp.
        if (!lock.isEmpty()) return Lockup(lock.amount(), uint128(_endOf(lock)), lock.votesDown());
    }

    function _endOf(Lock lock) private view returns (uint256) {
        return START + lock.term();
    }

    function _knownLock(address owner, uint256 lockupId) private view returns (Lock) {
        if (lockupId >= _locks[owner].length) revert VotingEscrowUnknownLockup(owner, lockupId);
        return _locks[owner][lockupId];
    }

    function _liveLock(address owner, uint256 lockupId) private view returns (Lock lock) {
        lock = _knownLock(owner, lockupId);
        if (lock.isEmpty()) revert VotingEscrowStakeAlreadyRedeemed();
    }

    function _checkRecipient(address to) private view {
        if (to == address(0) || to == address(this)) revert VotingEscrowInvalidAddress(to);
    }
}
