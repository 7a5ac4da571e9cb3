// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey, RangeDeposit} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Pools} from "../collections/Pools.sol";
import {Curve} from "../math/Curve.sol";
import {TickMath} from "../math/TickMath.sol";
import {PoolState} from "../State.sol";
import {Liquidity, SqrtPrice} from "../types/Decimals.sol";
import {Holdings} from "./Holdings.sol";

/// @notice Checks and sizes a deposit, before anything is stored or paid.
library Deposits {
    function checkRange(int24 lowerTick, int24 upperTick, uint16 spacing) internal pure {
        if (
            lowerTick >= upperTick || !TickMath.isUsable(lowerTick, spacing) || !TickMath.isUsable(upperTick, spacing)
        ) {
            revert IClammErrors.InvalidTickIndexOrTickSpacing(lowerTick, upperTick, spacing);
        }
    }

    /// @notice The most liquidity that a deposit's maxima pay for, which must be some. The pool's price must lie within
    /// its limits, and its range must be valid.
    function size(PoolState storage pool, RangeDeposit memory deposit) internal view returns (Liquidity liquidity) {
        liquidity = _buy(pool, deposit);
        if (liquidity.raw() == 0) revert IClammErrors.ZeroLiquidity();
    }

    /// @notice The same, but a refusal names the token that the range takes and the deposit lacks, if there is one.
    function sizeOffer(
        PoolState storage pool,
        PoolKey memory key,
        RangeDeposit memory deposit
    ) internal view returns (Liquidity liquidity) {
        liquidity = _buy(pool, deposit);
        if (liquidity.raw() != 0) return liquidity;

        (SqrtPrice low, SqrtPrice split, SqrtPrice high) = _split(pool, deposit);
        if (split < high && deposit.maxX.raw() == 0) revert IClammErrors.TokenNotOffered(key.tokenX);
        if (split > low && deposit.maxY.raw() == 0) revert IClammErrors.TokenNotOffered(key.tokenY);
        revert IClammErrors.ZeroLiquidity();
    }

    function _buy(PoolState storage pool, RangeDeposit memory deposit) private view returns (Liquidity) {
        (SqrtPrice low, SqrtPrice split, SqrtPrice high) = _split(pool, deposit);
        return Curve.liquidityDown(low, split, high, deposit.maxX.raw(), deposit.maxY.raw());
    }

    function _split(
        PoolState storage pool,
        RangeDeposit memory deposit
    ) private view returns (SqrtPrice low, SqrtPrice split, SqrtPrice high) {
        SqrtPrice price = Pools.priceWithin(pool, deposit.slippageLimitLower, deposit.slippageLimitUpper);
        return Holdings.splitRange(deposit.lowerTick, deposit.upperTick, price);
    }
}
