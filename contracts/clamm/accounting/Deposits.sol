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

    /// @notice The pool's price, which must lie within the deposit's limits, and the most liquidity that its maxima
    /// pay for there, which must be some. The range must be valid.
    function size(
        PoolState storage pool,
        PoolKey memory key,
        RangeDeposit memory deposit
    ) internal view returns (SqrtPrice price, Liquidity liquidity) {
        price = Pools.priceWithin(pool, deposit.slippageLimitLower, deposit.slippageLimitUpper);
        (SqrtPrice low, SqrtPrice split, SqrtPrice high) = Holdings.splitRange(
            deposit.lowerTick,
            deposit.upperTick,
            price
        );
        if (split < high && deposit.maxX.raw() == 0) revert IClammErrors.TokenNotOffered(key.tokenX);
        if (split > low && deposit.maxY.raw() == 0) revert IClammErrors.TokenNotOffered(key.tokenY);

        liquidity = Curve.liquidityDown(low, split, high, deposit.maxX.raw(), deposit.maxY.raw());
        if (liquidity.raw() == 0) revert IClammErrors.ZeroLiquidity();
    }
}
