// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC20} from "@openzeppelin/contracts/token/ERC20/ERC20.sol";
import {ERC20Votes} from "@openzeppelin/contracts/token/ERC20/extensions/ERC20Votes.sol";
import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {EIP712} from "@openzeppelin/contracts/utils/cryptography/EIP712.sol";
import {Checkpoints} from "@openzeppelin/contracts/utils/structs/Checkpoints.sol";
import {Time} from "@openzeppelin/contracts/utils/types/Time.sol";
import {IEscrowVotes} from "../interfaces/IEscrowVotes.sol";

/// @notice Votes that can only be minted and burnt, and that remember every account's balance.
/// @dev A balance and the supply are the last entries of their histories, so `ERC20`'s own counters stay unused.
abstract contract EscrowVotes is IEscrowVotes, ERC20Votes {
    using Checkpoints for Checkpoints.Trace208;

    mapping(address account => Checkpoints.Trace208) private _balances;

    constructor(string memory name_, string memory symbol_) ERC20(name_, symbol_) EIP712(name_, "1") {}

    /// @inheritdoc IEscrowVotes
    function getPastBalanceOf(address account, uint256 timepoint) external view returns (uint256 balance) {
        return _balances[account].upperLookupRecent(_validateTimepoint(timepoint));
    }

    /// @inheritdoc IEscrowVotes
    function firstStakeTime(address account) external view returns (uint256 timestamp) {
        Checkpoints.Trace208 storage history = _balances[account];
        return history.length() == 0 ? 0 : history.pos(0)._key;
    }

    function balanceOf(address account) public view override returns (uint256) {
        return _balances[account].latest();
    }

    function totalSupply() public view override returns (uint256) {
        return _getTotalSupply();
    }

    function clock() public view override returns (uint48) {
        return Time.timestamp();
    }

    // solhint-disable-next-line func-name-mixedcase
    function CLOCK_MODE() public pure override returns (string memory) {
        return "mode=timestamp";
    }

    function transfer(address, uint256) public pure override returns (bool) {
        revert VotingEscrowTransferNotSupported();
    }

    function transferFrom(address, address, uint256) public pure override returns (bool) {
        revert VotingEscrowTransferNotSupported();
    }

    function approve(address, uint256) public pure override returns (bool) {
        revert VotingEscrowTransferNotSupported();
    }

    /// @dev Reached by `_mint` and `_burn`. A lockup has under 2^164 votes, so no number of them nears 2^208.
    function _update(address from, address to, uint256 votes) internal override {
        if (from != address(0)) _setBalance(from, balanceOf(from) - votes);
        if (to != address(0)) _setBalance(to, balanceOf(to) + votes);
        emit Transfer(from, to, votes);
        _transferVotingUnits(from, to, votes);
    }

    function _setBalance(address account, uint256 balance) private {
        _balances[account].push(clock(), SafeCast.toUint208(balance));
    }
}
