// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ICallErrors} from "./ICallErrors.sol";
import {IGauges} from "./incentives/IGauges.sol";
import {Offer} from "./incentives/RewardTypes.sol";

/// @title Farms, budgets and bribes
/// @notice Each week of an offer has a pot. A payee gets their share of it, and what nobody earned goes back to its
/// funders. Nothing expires, and amounts round down. Unaudited.
/// @dev Weeks are as in `IMeter`, whose errors pass through. OpenZeppelin's `multicall` is here too, and takes no coin.
///
/// A token that fails, taxes or calls back spoils only calls in that token: a payment in that arrives short reverts,
/// and a tax on a payment out falls on its recipient. One that rebases down shorts its last claims. No week of an offer
/// pays more than its pot, whatever a meter says.
interface IRewards is IGauges, ICallErrors {
    event Funded(
        bytes32 indexed offerId,
        bytes32 indexed farm,
        address indexed refundee,
        Offer offer,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 perWeek
    );

    event Claimed(
        bytes32 indexed offerId,
        address indexed account,
        uint256 indexed id,
        address recipient,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 amount
    );

    /// @notice A refund, or else a cancellation. The weeks of a cancellation have yet to begin.
    event Refunded(
        bytes32 indexed offerId,
        address indexed refundee,
        address recipient,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 amount
    );

    /// @notice The offer's fields do not fit its kind, or its kind does not fit the call.
    error InvalidOffer();

    /// @notice The amount is zero, or would bring a week's funding to 2^127.
    error InvalidAmount(uint256 perWeek);

    /// @notice Funding in the native coin takes the exact sum, and funding in a token takes no coin.
    error WrongNative(uint256 needed, uint256 sent);

    /// @notice Adds `perWeek` to the pot of each of some weeks. Anyone may. It is final, except as `cancel` allows.
    /// @dev The weeks run from the present one to 52 later, or 519 for a budget. The present week's pot pays for the
    /// whole of that week, as far as it was metered. Funding a farm extends its meter.
    /// @param refundee Who may take back what nobody earns.
    function fund(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount,
        uint256 perWeek,
        address refundee
    ) external payable;

    /// @notice Pays what the caller has earned of a farm or a bribe in some weeks, and has not been paid. Weeks may be
    /// claimed in any order, and any number of times.
    /// @dev A farm pays pot * seconds / 604,800, at any time. A bribe pays pot * the caller's votes / the larger of the
    /// farm's votes and the quorum, once its week has ended.
    /// @param id As for `IMeter.getSeconds`. Only its holder can claim, and no operator can. Zero for a bribe.
    /// @param index Likewise.
    function claim(
        Offer calldata offer,
        uint256 id,
        uint256 index,
        uint256 firstWeek,
        uint256 weekCount,
        address recipient
    ) external returns (uint256 amount);

    /// @notice Pays the caller, as a refundee, their part of what nobody earned in weeks that have ended.
    /// @dev A farm refunds its idle seconds, of its own funding and of what it had from a budget. A budget refunds a
    /// week for which nobody voted. A bribe refunds by how far the votes fell short of its quorum.
    function refund(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount,
        address recipient
    ) external returns (uint256 amount);

    /// @notice Takes the caller's part, as a refundee, out of a budget's weeks on which voting has not begun.
    /// @param firstWeek The week after next, or a later one.
    function cancel(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount,
        address recipient
    ) external returns (uint256 amount);

    /// @notice What `claim` would pay the account.
    function claimable(
        Offer calldata offer,
        address account,
        uint256 id,
        uint256 index,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256 amount);

    /// @notice What `refund` would pay the refundee.
    function refundable(
        Offer calldata offer,
        address refundee,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256 amount);

    /// @notice Each week's pot, however much of it has been paid. A farm's is its own funding, plus the budget of its
    /// token times the farm's part of the votes of the week before.
    function getPots(
        Offer calldata offer,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256[] memory pots);
}
