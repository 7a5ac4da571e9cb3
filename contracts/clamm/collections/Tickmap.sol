// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Bitmap, Bitmaps} from "../../common/Bitmap.sol";
import {TickMath} from "../math/TickMath.sol";

/// @notice Which of a pool's ticks are initialised. Usable ticks are numbered from zero at the lowest.
/// @dev Every tick here is within the usable bounds and every spacing is from 1 to 100, so nothing overflows.
library Tickmap {
    function flipTick(Bitmap storage self, int24 tick, uint256 spacing) internal {
        self.flip(_toBit(tick, spacing, TickMath.edge(spacing)));
    }

    function containsTick(Bitmap storage self, int24 tick, uint256 spacing) internal view returns (bool) {
        return self.contains(_toBit(tick, spacing, TickMath.edge(spacing)));
    }

    /// @notice The next initialised tick above `tick`, or the highest usable tick if there is none.
    function tickAbove(Bitmap storage self, int24 tick, uint256 spacing) internal view returns (int24) {
        int24 edge = TickMath.edge(spacing);
        uint256 bit = self.above(_toBit(tick, spacing, edge));
        return bit == Bitmaps.NONE ? edge : _toTick(bit, spacing, edge);
    }

    /// @notice The next initialised tick below `tick`, or the lowest usable tick if there is none.
    function tickBelow(Bitmap storage self, int24 tick, uint256 spacing) internal view returns (int24) {
        int24 edge = TickMath.edge(spacing);
        uint256 bit = self.below(_toBit(tick, spacing, edge));
        return _toTick(bit == Bitmaps.NONE ? 0 : bit, spacing, edge);
    }

    /// @notice The chunk that covers a tick.
    function chunkOf(int24 tick, uint256 spacing) internal pure returns (uint256) {
        return _toBit(tick, spacing, TickMath.edge(spacing)) >> 8;
    }

    function _toBit(int256 tick, uint256 spacing, int256 edge) private pure returns (uint256) {
        unchecked {
            return Math.rawDiv(uint256(tick + edge), spacing);
        }
    }

    function _toTick(uint256 bit, uint256 spacing, int256 edge) private pure returns (int24) {
        unchecked {
            return int24(int256(bit * spacing) - edge);
        }
    }
}
