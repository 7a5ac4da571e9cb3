// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IMeter} from "../interfaces/IMeter.sol";
import {Offer, OFFER_BRIBE, OFFER_BUDGET, OFFER_FARM} from "../interfaces/incentives/RewardTypes.sol";
import {IRewards} from "../interfaces/IRewards.sol";
import {SECOND, WEEK, WEEK_NUMBERS, Weeks} from "../meter/Weeks.sol";
import {Gauges, Poll} from "./Gauges.sol";

/// @notice An amount for each week's number, two to a word.
struct Weekly {
    uint128[WEEK_NUMBERS] amounts;
}

/// @notice All that has gone into one offer, and out of it.
struct OfferBook {
    Weekly funded;
    mapping(address refundee => Weekly) fundedFor;
    Weekly paid;
    // A payee is a range position's id, or else an account.
    mapping(uint256 payee => Weekly) claimed;
    mapping(address refundee => Weekly) refunded;
}

/// @notice The offers' books, and what they come to: each week's pot, and what a claim or a refund is due of it.
/// @dev Every amount rounds down, and what that leaves stays here. `first` is a week's number.
abstract contract Offers is IRewards, Gauges {
    uint256 private constant WHOLE_WEEK = WEEK * SECOND;

    mapping(bytes32 offerId => OfferBook) private _books;

    /// @dev Refuses an offer whose fields do not fit its kind. The range pools answer as a token would, but are an
    /// ERC-721.
    function _bookOf(Offer calldata offer) internal view returns (bytes32 offerId, OfferBook storage book) {
        bool fits =
            offer.kind <= OFFER_BRIBE &&
                (offer.farm == 0) == (offer.kind == OFFER_BUDGET) &&
                (offer.quorum != 0) == (offer.kind == OFFER_BRIBE);
        if (!fits || offer.token == address(CLAMM)) revert InvalidOffer();
        offerId = keccak256(abi.encode(offer));
        book = _books[offerId];
    }

    function _pots(
        Offer calldata offer,
        OfferBook storage book,
        uint256 first,
        uint256 count
    ) internal view returns (uint256[] memory) {
        return _withEmissions(offer, book.funded, _budgetOf(offer.token).funded, first, count);
    }

    /// @return dues What the account has earned in each week, and has not been paid.
    /// @return claimed Where payments of that are booked.
    function _claimsDue(
        Offer calldata offer,
        OfferBook storage book,
        address account,
        uint256 id,
        uint256 index,
        uint256 first,
        uint256 count
    ) internal view returns (uint256[] memory dues, Weekly storage claimed) {
        if (offer.kind == OFFER_BUDGET) revert InvalidOffer();
        uint256[] memory pots = _pots(offer, book, first, count);
        dues = new uint256[](count);

        if (offer.kind == OFFER_FARM) {
            uint256[] memory earned = _meterOf(offer.farm).getSeconds(
                offer.farm,
                account,
                id,
                index,
                first * WEEK,
                count
            );
            // A pot can shrink until its week begins, so no meter is believed before then.
            uint256 begun = _countBefore(Weeks.present() + 1, first, count);
            for (uint256 i = 0; i < begun; ++i) dues[i] = _forSecondsDown(pots[i], earned[i]);
        } else {
            if (id != 0) revert IMeter.NotHolder(account, id);
            uint256 ended = _countBefore(Weeks.present(), first, count);
            for (uint256 i = 0; i < ended; ++i) dues[i] = _forVotesDown(pots[i], offer, _polls[first + i], account);
        }
        claimed = book.claimed[id == 0 ? uint160(account) : id];
        _deductPaid(dues, pots, book, claimed, first);
    }

    /// @return dues The refundee's part of what nobody earned in each week, less what it has been paid.
    function _refundsDue(
        Offer calldata offer,
        OfferBook storage book,
        address refundee,
        uint256 first,
        uint256 count
    ) internal view returns (uint256[] memory dues) {
        Weekly storage budget = _budgetOf(offer.token).fundedFor[refundee];
        uint256[] memory parts = _withEmissions(offer, book.fundedFor[refundee], budget, first, count);
        uint256[] memory idle;
        if (offer.kind == OFFER_FARM) idle = _meterOf(offer.farm).getIdleSeconds(offer.farm, first * WEEK, count);

        dues = new uint256[](count);
        uint256 ended = _countBefore(Weeks.present(), first, count);
        for (uint256 i = 0; i < ended; ++i) {
            if (parts[i] == 0) continue;
            if (offer.kind == OFFER_FARM) dues[i] = _forSecondsDown(parts[i], idle[i]);
            else if (offer.kind == OFFER_BRIBE) dues[i] = _forMissingVotesDown(parts[i], offer, _polls[first + i]);
            else if (_polls[first + i - 1].total == 0) dues[i] = parts[i];
        }
        _deductPaid(dues, _pots(offer, book, first, count), book, book.refunded[refundee], first);
    }

    /// @dev Turns what a payee has earned into what is due. No week pays more than its pot, even if a meter is wrong.
    function _deductPaid(
        uint256[] memory dues,
        uint256[] memory pots,
        OfferBook storage book,
        Weekly storage paidToPayee,
        uint256 first
    ) private view {
        for (uint256 i = 0; i < dues.length; ++i) {
            if (dues[i] == 0) continue;
            uint256 unpaid = Math.zeroFloorSub(dues[i], paidToPayee.amounts[first + i]);
            dues[i] = Math.min(unpaid, pots[i] - book.paid.amounts[first + i]);
        }
    }

    /// @dev An offer's own funding and, for a farm, what the votes of the week before gave it of a budget. Each is
    /// below 2^127.
    function _withEmissions(
        Offer calldata offer,
        Weekly storage own,
        Weekly storage budget,
        uint256 first,
        uint256 count
    ) private view returns (uint256[] memory amounts) {
        amounts = new uint256[](count);
        for (uint256 i = 0; i < count; ++i) {
            uint256 week = first + i;
            amounts[i] = own.amounts[week];
            uint256 shared = offer.kind == OFFER_FARM ? budget.amounts[week] : 0;
            if (shared == 0) continue;

            Poll storage poll = _polls[week - 1];
            uint256 votes = poll.forFarm[offer.farm];
            if (votes != 0) amounts[i] += Math.fullMulDiv(shared, votes, poll.total);
        }
    }

    function _budgetOf(address token) private view returns (OfferBook storage) {
        return _books[keccak256(abi.encode(Offer(OFFER_BUDGET, 0, token, 0)))];
    }

    function _forVotesDown(
        uint256 pot,
        Offer calldata bribe,
        Poll storage poll,
        address voter
    ) private view returns (uint256) {
        if (pot == 0) return 0;
        return Math.fullMulDiv(pot, poll.byVoter[voter][bribe.farm], Math.max(poll.forFarm[bribe.farm], bribe.quorum));
    }

    function _forMissingVotesDown(
        uint256 part,
        Offer calldata bribe,
        Poll storage poll
    ) private view returns (uint256) {
        return Math.fullMulDiv(part, Math.zeroFloorSub(bribe.quorum, poll.forFarm[bribe.farm]), bribe.quorum);
    }

    function _forSecondsDown(uint256 amount, uint256 seconds_) private pure returns (uint256) {
        return (amount * Math.min(seconds_, WHOLE_WEEK)) / WHOLE_WEEK;
    }

    /// @dev How many of a call's weeks come before another.
    function _countBefore(uint256 week, uint256 first, uint256 count) private pure returns (uint256) {
        return Math.min(Math.zeroFloorSub(week, first), count);
    }
}
