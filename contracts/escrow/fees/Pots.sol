// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IFeeDistributor, Pot} from "../../interfaces/IFeeDistributor.sol";
import {EscrowVotes} from "../EscrowVotes.sol";

/// @notice One token's fees, as a list of the weeks that have some, oldest first.
/// @dev Only the last pot can lack supply, because it is passed on before another is added.
library Pots {
    /// @dev Two years of weekly sweeps. A claim of them all stays far below the limit on a transaction's gas.
    uint256 private constant MAX_POTS_PER_CLAIM = 104;

    /// @notice Adds fees to the current week.
    function add(Pot[] storage pots, EscrowVotes escrow, address token, uint256 amount) internal {
        passOn(pots, escrow, token);
        uint48 week = currentWeek();
        if (pots.length != 0 && pots[pots.length - 1].week == week) pots[pots.length - 1].amount += amount;
        else pots.push(Pot(week, _supplyBefore(escrow, week), amount));
        emit IFeeDistributor.FeesRecorded(token, week, amount);
    }

    /// @notice Stores where the last pot has moved to, so that nobody searches the same empty weeks again.
    function passOn(Pot[] storage pots, EscrowVotes escrow, address token) internal {
        if (pots.length == 0) return;
        Pot storage stored = pots[pots.length - 1];
        Pot memory moved = get(pots, escrow, pots.length - 1);
        if (moved.week == stored.week) return;

        emit IFeeDistributor.FeesPassedOn(token, stored.week, moved.week, moved.amount);
        (stored.week, stored.supply) = (moved.week, moved.supply);
    }

    /// @notice A pot as it stands now: one without supply has moved to the first week with some, or to this one.
    function get(Pot[] storage pots, EscrowVotes escrow, uint256 index) internal view returns (Pot memory pot) {
        pot = pots[index];
        while (pot.supply == 0 && pot.week < currentWeek()) {
            pot.week += 1 weeks;
            pot.supply = _supplyBefore(escrow, pot.week);
        }
    }

    /// @notice An account's share of the finished weeks from pot `from` on.
    /// @return amount Each week's share is rounded down, so the shares never add up to more than the pot.
    /// @return next The first pot that `amount` leaves out.
    /// @return more Whether that pot's week is finished too.
    function shareDown(
        Pot[] storage pots,
        EscrowVotes escrow,
        address account,
        uint256 from
    ) internal view returns (uint256 amount, uint256 next, bool more) {
        if (from == 0) {
            uint256 firstStake = escrow.firstStakeTime(account);
            if (firstStake == 0) return (0, 0, false);
            from = _skipUntil(pots, firstStake);
        }
        for (next = from; next < pots.length; ++next) {
            Pot memory pot = get(pots, escrow, next);
            if (pot.week == currentWeek()) break;
            if (next == from + MAX_POTS_PER_CLAIM) return (amount, next, true);
            amount += Math.fullMulDiv(pot.amount, escrow.getPastBalanceOf(account, pot.week - 1), pot.supply);
        }
    }

    function currentWeek() internal view returns (uint48) {
        return SafeCast.toUint48(block.timestamp - (block.timestamp % 1 weeks));
    }

    /// @dev Passes over the weeks that began by `time`, in which a newcomer has no share. It never passes the last pot,
    /// which may yet move to a later week.
    function _skipUntil(Pot[] storage pots, uint256 time) private view returns (uint256 low) {
        uint256 high = Math.zeroFloorSub(pots.length, 1);
        while (low < high) {
            uint256 middle = Math.avg(low, high);
            if (pots[middle].week <= time) low = middle + 1;
            else high = middle;
        }
    }

    function _supplyBefore(EscrowVotes escrow, uint48 week) private view returns (uint208) {
        return SafeCast.toUint208(escrow.getPastTotalSupply(week - 1));
    }
}
