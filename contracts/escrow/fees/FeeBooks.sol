// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {ReentrancyGuardTransient} from "@openzeppelin/contracts/utils/ReentrancyGuardTransient.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {contractAt} from "../../common/Addresses.sol";
import {pageLength} from "../../common/Paging.sol";
import {NATIVE, Tokens} from "../../common/Tokens.sol";
import {ICallErrors} from "../../interfaces/ICallErrors.sol";
import {IFeeDistributor, Pot} from "../../interfaces/IFeeDistributor.sol";
import {EscrowVotes} from "../EscrowVotes.sol";
import {Attempts} from "./Attempts.sol";
import {FeeVault} from "./FeeVault.sol";
import {Pots} from "./Pots.sol";

/// @notice The distributor's accounts: recording what has arrived, and paying claims. It knows nothing of pools.
abstract contract FeeBooks is IFeeDistributor, ReentrancyGuardTransient {
    using Pots for Pot[];

    /// @param nextPot For each account, the first pot that it has not claimed.
    struct Book {
        address vault;
        uint256 received;
        uint256 claimed;
        Pot[] pots;
        mapping(address account => uint256) nextPot;
    }

    EscrowVotes private immutable ESCROW;
    address private immutable VAULT_IMPLEMENTATION = address(new FeeVault());

    mapping(address token => Book) private _books;
    address[] private _tokens;

    constructor(address escrow_) {
        ESCROW = EscrowVotes(contractAt(escrow_));
    }

    receive() external payable {}

    /// @inheritdoc IFeeDistributor
    function record(address token) external nonReentrant returns (uint256 recorded) {
        return _book(token, _moveToVault(token));
    }

    /// @inheritdoc IFeeDistributor
    function claim(
        address[] calldata tokens,
        address recipient
    ) external nonReentrant returns (uint256[] memory amounts) {
        amounts = new uint256[](tokens.length);
        for (uint256 i = 0; i < tokens.length; ++i) amounts[i] = _claimOrSkip(tokens[i], recipient);
    }

    /// @inheritdoc IFeeDistributor
    function claimToken(address token, address recipient) external nonReentrant returns (uint256 amount) {
        amount = _takeShare(token, recipient);
        if (amount == 0) return 0;

        emit FeesClaimed(msg.sender, token, recipient, amount);
        FeeVault(payable(_books[token].vault)).pay(token, recipient, amount);
    }

    /// @inheritdoc IFeeDistributor
    function claimable(address account, address token) external view returns (uint256 amount, bool more) {
        Book storage book = _books[token];
        (amount, , more) = book.pots.shareDown(ESCROW, account, book.nextPot[account]);
    }

    /// @inheritdoc IFeeDistributor
    function getBook(
        address token
    ) external view returns (address vault, uint256 received, uint256 claimed, uint256 potCount) {
        Book storage book = _books[token];
        return (book.vault, book.received, book.claimed, book.pots.length);
    }

    /// @inheritdoc IFeeDistributor
    function getPots(address token, uint256 start, uint256 count) external view returns (Pot[] memory pots) {
        Pot[] storage all = _books[token].pots;
        pots = new Pot[](pageLength(count, start, all.length));
        for (uint256 i = 0; i < pots.length; ++i) pots[i] = all.get(ESCROW, start + i);
    }

    /// @inheritdoc IFeeDistributor
    function tokenCount() external view returns (uint256) {
        return _tokens.length;
    }

    /// @inheritdoc IFeeDistributor
    function getTokens(uint256 start, uint256 count) external view returns (address[] memory tokens) {
        tokens = new address[](pageLength(count, start, _tokens.length));
        for (uint256 i = 0; i < tokens.length; ++i) tokens[i] = _tokens[start + i];
    }

    /// @inheritdoc IFeeDistributor
    function currentWeek() external view returns (uint256) {
        return Pots.currentWeek();
    }

    /// @inheritdoc IFeeDistributor
    function escrow() external view returns (address) {
        return address(ESCROW);
    }

    /// @dev The half of recording that calls the token. It stores nothing, so that no view is half-written meanwhile,
    /// and so that a cap on its gas need not allow for the price of storage. A first move goes to the address at
    /// which `_book` will create the vault.
    /// @return surplus What the vault now holds beyond its debts.
    function _moveToVault(address token) internal returns (uint256 surplus) {
        Book storage book = _books[token];
        uint256 arrived = _balanceOf(token, address(this));
        address vault = book.vault;
        if (vault == address(0)) {
            if (arrived == 0) return 0;
            vault = Clones.predictDeterministicAddress(VAULT_IMPLEMENTATION, _saltOf(token));
        }
        if (arrived != 0) Tokens.send(token, vault, arrived);
        surplus = Math.zeroFloorSub(_balanceOf(token, vault), book.received - book.claimed);
        // A token can report any balance, and an overflow in `_book` would stop the sweep of other tokens.
        return Math.min(surplus, type(uint256).max - book.received);
    }

    /// @dev The other half, which no token can make fail. It must follow `_moveToVault` with no foreign call between.
    function _book(address token, uint256 surplus) internal returns (uint256 recorded) {
        if (surplus == 0) return 0;
        Book storage book = _books[token];
        if (book.vault == address(0)) {
            book.vault = Clones.cloneDeterministic(VAULT_IMPLEMENTATION, _saltOf(token));
            _tokens.push(token);
        }
        book.received += surplus;
        book.pots.add(ESCROW, token, surplus);
        return surplus;
    }

    /// @dev Puts the caller's share back if the token will not move.
    function _claimOrSkip(address token, address recipient) private returns (uint256 amount) {
        Book storage book = _books[token];
        uint256 nextPot = book.nextPot[msg.sender];
        amount = _takeShare(token, recipient);
        if (amount == 0) return 0;

        (bool moved, ) = Attempts.tryMove(token, book.vault, abi.encodeCall(FeeVault.pay, (token, recipient, amount)));
        if (moved) {
            emit FeesClaimed(msg.sender, token, recipient, amount);
            return amount;
        }
        book.nextPot[msg.sender] = nextPot;
        book.claimed -= amount;
        emit ClaimSkipped(msg.sender, token);
        return 0;
    }

    /// @dev Books the caller's share as paid to `recipient`.
    function _takeShare(address token, address recipient) private returns (uint256 amount) {
        Book storage book = _books[token];
        Tokens.checkRecipient(recipient);
        if (recipient == book.vault) revert ICallErrors.InvalidRecipient(recipient);
        book.pots.passOn(ESCROW, token);
        (amount, book.nextPot[msg.sender], ) = book.pots.shareDown(ESCROW, msg.sender, book.nextPot[msg.sender]);
        book.claimed += amount;
    }

    function _balanceOf(address token, address account) private view returns (uint256) {
        return token == NATIVE ? account.balance : Tokens.balanceOf(token, account);
    }

    function _saltOf(address token) private pure returns (bytes32) {
        return bytes32(uint256(uint160(token)));
    }
}
