// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Liquidity, LIQUIDITY_ONE, SecondsPerLiquidity} from "./Decimals.sol";

/// @notice Seconds per unit of liquidity as storage keeps them: 24 decimals and 27 more binary places, wrapping at
/// 2^104. The extra places hold two seconds at a liquidity of 1e30 to 1%, and leave room for a year at 1e9.
type Seconds is uint104;

using SecondsLib for Seconds global;
using {subtractSeconds as -} for Seconds global;

library SecondsLib {
    uint256 private constant EXTRA_BITS = 27;
    uint256 private constant SCALE = (1e24 * LIQUIDITY_ONE) << EXTRA_BITS;

    Seconds internal constant ZERO = Seconds.wrap(0);

    /// @notice The total after `elapsed` more seconds, rounded down. Time without liquidity does not count.
    function accrue(Seconds self, uint40 elapsed, Liquidity liquidity) internal pure returns (Seconds) {
        // The product cannot overflow, having 40 + 127 bits. The cast is meant to wrap. `rawDiv` by zero gives zero.
        unchecked {
            return Seconds.wrap(uint104(Seconds.unwrap(self) + Math.rawDiv(elapsed * SCALE, liquidity.raw())));
        }
    }

    function toAbi(Seconds self) internal pure returns (SecondsPerLiquidity) {
        return SecondsPerLiquidity.wrap(Seconds.unwrap(self) >> EXTRA_BITS);
    }
}

function subtractSeconds(Seconds a, Seconds b) pure returns (Seconds) {
    // Meant to wrap: only differences have meaning.
    unchecked {
        return Seconds.wrap(Seconds.unwrap(a) - Seconds.unwrap(b));
    }
}
