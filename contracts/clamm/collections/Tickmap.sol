// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Bitmap, Bitmaps} from "../../common/Bitmap.sol";
import {TickMath} from "../math/TickMath.sol";

/// @notice Which of a pool's ticks are initialised. Usable ticks are numbered from zero at the lowest.
/// @dev Every tick here is within the usable bounds, so no sum or cast overflows.
library Tickmap {
    function flipTick(Bitmap storage self, int24 tick, uint16 spacing) internal {
        self.flip(_toBit(tick, spacing));
    }

    /// @notice The next initialised tick above `tick`, or the highest usable tick if there is none.
    function tickAbove(Bitmap storage self, int24 tick, uint16 spacing) internal view returns (int24) {
        uint256 bit = self.above(_toBit(tick, spacing));
        return bit == Bitmaps.NONE ? TickMath.edge(spacing) : _toTick(bit, spacing);
    }

    /// @notice The next initialised tick below `tick`, or the lowest usable tick if there is none.
    function tickBelow(Bitmap storage self, int24 tick, uint16 spacing) internal view returns (int24) {
        uint256 bit = self.below(_toBit(tick, spacing));
        return _toTick(bit == Bitmaps.NONE ? 0 : bit, spacing);
    }

    /// @notice The chunk that covers a tick.
    function chunkOf(int24 tick, uint16 spacing) internal pure returns (uint256) {
        return _toBit(tick, spacing) >> 8;
    }

    function _toBit(int24 tick, uint16 spacing) private pure returns (uint256) {
        unchecked {
            return uint256(int256(tick) + TickMath.edge(spacing)) / spacing;
        }
    }

    function _toTick(uint256 bit, uint16 spacing) private pure returns (int24) {
        unchecked {
            return int24(int256(bit * spacing) - TickMath.edge(spacing));
        }
    }
}
