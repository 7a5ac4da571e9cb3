// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Liquidity, Percentage, SqrtPrice} from "../../clamm/types/Decimals.sol";
import {IClamm} from "../../interfaces/IClamm.sol";
import {HookBase} from "./HookBase.sol";

/// @title Pools whose fee rises while the price is moving
/// @notice A pool's volatility is the number of ticks that its swaps have moved the price, either way, with each move
/// counting for half as much after every half-life. A swap pays the base fee, and more for each tick of the volatility
/// before it. Its own move raises only the fees of later swaps. Unaudited.
/// @dev The memo is what the pool's last swap found:
///
///     bits 64-95  the price, in milliticks, signed
///     bits 32-63  the time, modulo 2^32
///     bits  0-31  the volatility, in milliticks
contract VolatilityFeeHook is HookBase {
    uint256 private constant MILLITICKS = 1000;
    /// @dev 1e18 * ln(1.0001) / 2000, to the nearest: what a millitick adds to the logarithm of a root price.
    int256 private constant LN_MILLITICK = 49_997_500_167;
    /// @dev floor(1e18 * ln(2))
    uint256 private constant LN_2 = 693_147_180_559_945_309;

    Percentage public immutable BASE_FEE;
    Percentage public immutable FEE_PER_TICK;
    /// @notice In seconds.
    uint32 public immutable HALF_LIFE;

    error HalfLifeIsZero();

    constructor(
        IClamm clamm,
        address owner_,
        Percentage baseFee,
        Percentage feePerTick,
        uint32 halfLife
    ) HookBase(clamm, owner_) {
        if (halfLife == 0) revert HalfLifeIsZero();
        BASE_FEE = baseFee;
        FEE_PER_TICK = feePerTick;
        HALF_LIFE = halfLife;
    }

    /// @dev Rounds down, in the trader's favour. The exchange lowers the fee to the pool's cap.
    function beforeSwap(
        bytes32,
        address,
        bool,
        uint256,
        bool,
        SqrtPrice sqrtPrice,
        Liquidity,
        uint96 memo
    ) external view returns (uint256 fee, uint96 newMemo) {
        // Only differences matter, so the scale's zero does not. A pool's price is within 2^30 milliticks of it.
        int32 price = int32(Math.lnWad(int256(sqrtPrice.raw())) / LN_MILLITICK);
        // Meant to wrap.
        uint32 time = uint32(block.timestamp);
        uint32 volatility = memo == 0 ? 0 : _volatility(memo, price, time);

        fee = BASE_FEE.raw() + (FEE_PER_TICK.raw() * volatility) / MILLITICKS;
        newMemo = (uint96(uint32(price)) << 64) | (uint96(time) << 32) | volatility;
    }

    /// @dev Only swaps move the price, so all of the move since the memo was the last swap's, and is as old as it.
    function _volatility(uint96 memo, int32 price, uint32 time) private view returns (uint32) {
        uint256 moved = uint32(memo) + Math.dist(price, int32(uint32(memo >> 64)));
        uint32 elapsed;
        // Meant to wrap, as the times do.
        unchecked {
            elapsed = time - uint32(memo >> 32);
        }
        // No cast overflows: the exponent is below 2^92, its power is from 0 to 1e18, and the result is cut to fit.
        uint256 left = uint256(Math.expWad(-int256((LN_2 * elapsed) / HALF_LIFE)));
        return uint32(Math.min(Math.mulWad(moved, left), type(uint32).max));
    }
}
