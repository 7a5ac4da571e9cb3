// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {Multicall} from "@openzeppelin/contracts/utils/Multicall.sol";
import {NATIVE, Tokens} from "../common/Tokens.sol";
import {Offer, OFFER_BRIBE, OFFER_BUDGET, OFFER_FARM} from "../interfaces/incentives/RewardTypes.sol";
import {IRewards} from "../interfaces/IRewards.sol";
import {METER_HORIZON, WEEK, WEEK_NUMBERS, Weeks} from "../meter/Weeks.sol";
import {Gauges} from "./Gauges.sol";
import {OfferBook, Offers, Weekly} from "./Offers.sol";

/// @title Farms, budgets and bribes
/// @notice `IRewards` describes it. This part moves the money. Unaudited.
contract Rewards is Offers, Multicall {
    /// @dev A budget needs no meter, so a team can commit to ten years of emissions.
    uint256 private constant BUDGET_HORIZON = 519;

    /// @dev A farm's pot is its own funding and a part of a budget, and the two together fit 128 bits.
    uint256 private constant MAX_FUNDING = 2 ** 127 - 1;

    constructor(
        address escrow_,
        address clamm_,
        address binFarms_,
        address owner_
    ) Gauges(escrow_, clamm_, binFarms_) Ownable(owner_) {}

    /// @inheritdoc IRewards
    function fund(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 perWeek,
        address refundee
    ) external payable nonReentrant {
        (bytes32 offerId, OfferBook storage book) = _bookOf(offer);
        uint256 horizon = offer.kind == OFFER_BUDGET ? BUDGET_HORIZON : METER_HORIZON;
        uint256 first = Weeks.firstWithin(firstWeek, weekCount, Weeks.present(), Weeks.present() + horizon);
        Tokens.checkRecipient(refundee);
        if (offer.kind == OFFER_BRIBE) _checkExists(offer.farm);

        _add(book, refundee, first, weekCount, perWeek);
        emit Funded(offerId, offer.farm, refundee, offer, firstWeek, weekCount, perWeek);

        if (offer.kind == OFFER_FARM) _meterOf(offer.farm).extendMeter(offer.farm, firstWeek + (weekCount - 1) * WEEK);
        _collect(offer.token, perWeek * weekCount);
    }

    /// @inheritdoc IRewards
    function claim(
        Offer calldata offer,
        uint256 id,
        uint256 index,
        uint256 firstWeek,
        uint256 weekCount,
        address recipient
    ) external nonReentrant returns (uint256 amount) {
        (bytes32 offerId, OfferBook storage book) = _bookOf(offer);
        uint256 first = Weeks.first(firstWeek, weekCount);
        Tokens.checkRecipient(recipient);

        (uint256[] memory dues, Weekly storage claimed) = _claimsDue(
            offer,
            book,
            msg.sender,
            id,
            index,
            first,
            weekCount
        );
        amount = _markPaid(book, claimed, first, dues);
        emit Claimed(offerId, msg.sender, id, recipient, firstWeek, weekCount, amount);

        _pay(offer.token, recipient, amount);
    }

    /// @inheritdoc IRewards
    function refund(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount,
        address recipient
    ) external nonReentrant returns (uint256 amount) {
        (bytes32 offerId, OfferBook storage book) = _bookOf(offer);
        uint256 first = Weeks.first(firstWeek, weekCount);
        Tokens.checkRecipient(recipient);

        uint256[] memory dues = _refundsDue(offer, book, msg.sender, first, weekCount);
        amount = _markPaid(book, book.refunded[msg.sender], first, dues);
        emit Refunded(offerId, msg.sender, recipient, firstWeek, weekCount, amount);

        _pay(offer.token, recipient, amount);
    }

    /// @inheritdoc IRewards
    function cancel(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount,
        address recipient
    ) external nonReentrant returns (uint256 amount) {
        (bytes32 offerId, OfferBook storage book) = _bookOf(offer);
        if (offer.kind != OFFER_BUDGET) revert InvalidOffer();
        // This week's votes are for the next week's budget.
        uint256 first = Weeks.firstWithin(firstWeek, weekCount, Weeks.present() + 2, WEEK_NUMBERS - 1);
        Tokens.checkRecipient(recipient);

        Weekly storage own = book.fundedFor[msg.sender];
        for (uint256 week = first; week < first + weekCount; ++week) {
            uint128 part = own.amounts[week];
            own.amounts[week] = 0;
            book.funded.amounts[week] -= part;
            amount += part;
        }
        emit Refunded(offerId, msg.sender, recipient, firstWeek, weekCount, amount);

        _pay(offer.token, recipient, amount);
    }

    /// @inheritdoc IRewards
    function claimable(
        Offer calldata offer,
        address account,
        uint256 id,
        uint256 index,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256 amount) {
        (, OfferBook storage book) = _bookOf(offer);
        uint256 first = Weeks.first(firstWeek, weekCount);
        (uint256[] memory dues, ) = _claimsDue(offer, book, account, id, index, first, weekCount);
        return _sum(dues);
    }

    /// @inheritdoc IRewards
    function refundable(
        Offer calldata offer,
        address refundee,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256 amount) {
        (, OfferBook storage book) = _bookOf(offer);
        return _sum(_refundsDue(offer, book, refundee, Weeks.first(firstWeek, weekCount), weekCount));
    }

    /// @inheritdoc IRewards
    function getPots(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256[] memory pots) {
        (, OfferBook storage book) = _bookOf(offer);
        return _pots(offer, book, Weeks.first(firstWeek, weekCount), weekCount);
    }

    function _add(OfferBook storage book, address refundee, uint256 first, uint256 count, uint256 perWeek) private {
        if (perWeek == 0) revert InvalidAmount(perWeek);
        Weekly storage own = book.fundedFor[refundee];
        // Cannot overflow, and nor can the casts: a week's funding is within its limit, and includes the refundee's.
        unchecked {
            for (uint256 week = first; week < first + count; ++week) {
                uint256 funded = book.funded.amounts[week];
                if (perWeek > MAX_FUNDING - funded) revert InvalidAmount(perWeek);
                book.funded.amounts[week] = uint128(funded + perWeek);
                own.amounts[week] += uint128(perWeek);
            }
        }
    }

    function _markPaid(
        OfferBook storage book,
        Weekly storage paidToPayee,
        uint256 first,
        uint256[] memory dues
    ) private returns (uint256 amount) {
        for (uint256 i = 0; i < dues.length; ++i) {
            // The cast cannot overflow: no more is due than is left of the pot.
            uint128 due = uint128(dues[i]);
            if (due == 0) continue;
            paidToPayee.amounts[first + i] += due;
            book.paid.amounts[first + i] += due;
            amount += due;
        }
    }

    function _collect(address token, uint256 amount) private {
        uint256 coin = token == NATIVE ? amount : 0;
        if (msg.value != coin) revert WrongNative(coin, msg.value);
        if (token != NATIVE) Tokens.pull(token, amount);
    }

    /// @dev Amounts of zero move nothing, because some tokens refuse them.
    function _pay(address token, address recipient, uint256 amount) private {
        if (amount != 0) Tokens.send(token, recipient, amount);
    }

    function _sum(uint256[] memory amounts) private pure returns (uint256 sum) {
        for (uint256 i = 0; i < amounts.length; ++i) sum += amounts[i];
    }
}
