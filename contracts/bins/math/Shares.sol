// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Stake} from "../../interfaces/bins/BinTypes.sol";
import {Pair} from "../types/Pair.sol";
import {Edges, ONE} from "./Edges.sol";

/// @notice What shares cost and pay. Every rounding favours those who stay.
library Shares {
    /// @notice The shares of each bin that belong to nobody, and the fewest tick shares that a deposit or a move may
    /// leave it with. Rounding a share away then costs at most one part in 1e8 of the bin.
    uint256 internal constant MINIMUM = 1e8;

    /// @dev Ten times what a share of an empty tick can cost. Below it, a share is worth far less than the gas of a
    /// deposit.
    uint256 private constant DEAR = 1e8;

    /// @notice The cost of bin shares, with 18 decimals. A tick with reserves is bought into in proportion. An empty
    /// one takes A below the active tick and B from there up, and a share is the same liquidity in any of them.
    function costUp(
        Stake memory stake,
        uint256 shares,
        int256 tick,
        int256 activeTick,
        uint256 spacing
    ) internal pure returns (uint256 costA, uint256 costB) {
        if (stake.reserves.isEmpty()) {
            if (tick < activeTick) return (Math.mulDivUp(shares, Edges.rootPrice(tick, spacing), ONE), 0);
            return (0, Math.mulDivUp(shares, ONE, Edges.rootPrice(tick + 1, spacing)));
        }
        (uint256 reserveA, uint256 reserveB) = stake.reserves.both();
        (uint256 held, uint256 supplies) = (1, stake.tickSupply);
        if (_isDear(stake)) shares = tickSharesFor(stake, shares);
        else (held, supplies) = (atLeastOne(stake.tickShares), supplies * atLeastOne(stake.binSupply));
        costA = Math.fullMulDivUp(reserveA * held, shares, supplies);
        costB = Math.fullMulDivUp(reserveB * held, shares, supplies);
    }

    /// @notice The tick shares that a bin gets for selling its own.
    /// @dev Rounding down passes a fraction of a tick share from the bin to the rest of the tick, as often as anyone
    /// cares to deposit. So where that is worth having they round up, and `costUp` charges for whole ones.
    function tickSharesFor(Stake memory stake, uint256 shares) internal pure returns (uint256) {
        if (stake.binSupply == 0) return shares;
        if (_isDear(stake)) return Math.fullMulDivUp(stake.tickShares, shares, stake.binSupply);
        return partDown(stake.tickShares, shares, stake.binSupply);
    }

    /// @notice The most bin shares, up to `shares`, for which `costUp` charges no more than `shares` are worth.
    function affordableDown(Stake memory stake, uint128 shares) internal pure returns (uint128) {
        if (stake.binSupply == 0 || !_isDear(stake)) return shares;
        uint256 tickShares = partDown(stake.tickShares, shares, stake.binSupply);
        // The cast is safe: both steps round down.
        return uint128(Math.fullMulDiv(stake.binSupply, tickShares, stake.tickShares));
    }

    /// @notice How many shares a split makes of each of a tick's: 1, unless they are dear.
    /// @dev It rounds down, so the new supply is at most the larger reserve, and fits 128 bits. Without a supply the
    /// quotient is zero.
    function splitFactor(Pair reserves, uint256 tickSupply) internal pure returns (uint256) {
        (uint256 reserveA, uint256 reserveB) = reserves.both();
        uint256 factor = Math.rawDiv(Math.max(reserveA, reserveB), tickSupply);
        return factor < DEAR ? 1 : factor;
    }

    /// @notice What `shares` out of `supply` are due of `amount`.
    /// @dev For values below 2^128, and a supply above zero.
    function partDown(uint256 amount, uint256 shares, uint256 supply) internal pure returns (uint256) {
        return Math.rawDiv(Math.rawMul(amount, shares), supply);
    }

    /// @notice The first shares of anything are sold one for one, which a count of 1 in place of 0 brings about.
    function atLeastOne(uint256 count) internal pure returns (uint256) {
        return Math.max(count, 1);
    }

    function _isDear(Stake memory stake) private pure returns (bool) {
        (uint256 reserveA, uint256 reserveB) = stake.reserves.both();
        // Cannot overflow: a supply has 128 bits.
        return Math.max(reserveA, reserveB) > Math.rawMul(stake.tickSupply, DEAR);
    }
}
