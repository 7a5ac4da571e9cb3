// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {TickMath} from "../math/TickMath.sol";
import {Oracle} from "../State.sol";
import {SqrtPrice} from "../types/Decimals.sol";
import {Stretch, Stretches} from "../types/Stretch.sol";

/// @notice A pool's history of ticks. A mean always starts on a minute, so the ring keeps only the stretches that hold
/// one, and gains at most an entry a minute however often people trade.
library Oracles {
    uint256 private constant MINUTE = 60;
    uint256 private constant MIN_WINDOW = 30 minutes;
    uint256 private constant MAX_WINDOW = 7 days;

    function checkWindow(uint256 seconds_) internal pure {
        if (seconds_ < MIN_WINDOW || seconds_ > MAX_WINDOW || seconds_ % MINUTE != 0) {
            revert IClammErrors.InvalidOracleWindow(seconds_);
        }
    }

    /// @notice Begins the history at the pool's price.
    function start(Oracle storage self, SqrtPrice price) internal {
        self.current = Stretches.begin(TickMath.tickAt(price), 0);
    }

    /// @notice Makes room for a valid window that is longer than the last.
    /// @dev Each new slot gets a value that is never read, so that no trader pays for a fresh one.
    function extend(Oracle storage self, uint256 seconds_) internal {
        uint256 capacity = seconds_ / MINUTE + 1;
        for (uint256 i = self.capacity; i < capacity; ++i) self.ring[i] = Stretch.wrap(1);
        // The cast cannot overflow: a week has 10,080 minutes.
        self.capacity = uint16(capacity);
    }

    /// @notice Notes the price that a swap has left.
    function write(Oracle storage self, SqrtPrice price) internal {
        (Stretch current, int24 tick) = (self.current, TickMath.tickAt(price));
        if (tick == current.tick()) return;

        // Cannot overflow: times have 40 bits, and `next` is at most the size, which is at most the capacity.
        unchecked {
            // Whether a minute began from `since` on, and before now.
            if ((current.since() + MINUTE - 1) / MINUTE != (block.timestamp + MINUTE - 1) / MINUTE) {
                // The ring grows only at its end, which keeps it in order.
                (uint16 next, uint16 size) = (self.next, self.size);
                if (next == size) {
                    if (size < self.capacity) ++size;
                    else next = 0;
                }
                self.ring[next] = current;
                (self.next, self.size) = (next + 1, size);
            }
        }
        self.current = Stretches.begin(tick, current.sumAt(block.timestamp));
    }

    /// @notice The longest time that the ring has room for, or zero if the oracle has not started.
    function window(Oracle storage self) internal view returns (uint256) {
        uint256 capacity = self.capacity;
        return capacity == 0 ? 0 : (capacity - 1) * MINUTE;
    }

    /// @notice The mean tick, rounded down, and the time that it covers. That is zero if there is no answer.
    function mean(Oracle storage self, uint256 seconds_) internal view returns (int24 meanTick, uint256 elapsed) {
        if (seconds_ == 0 || seconds_ > window(self)) return (0, 0);
        uint256 from = ((block.timestamp - seconds_) / MINUTE) * MINUTE;
        Stretch first = _stretchAt(self, from);
        if (first.since() > from) return (0, 0);

        elapsed = block.timestamp - from;
        int256 sum = self.current.sumAt(block.timestamp) - first.sumAt(from);
        // No cast can overflow: the time is little over a week, and the mean lies between two ticks.
        meanTick = int24(sum / int256(elapsed));
        if (sum % int256(elapsed) < 0) --meanTick;
    }

    /// @dev The stretch that holds a whole minute, or the oldest there is if the history begins later.
    function _stretchAt(Oracle storage self, uint256 time) private view returns (Stretch found) {
        found = self.current;
        (uint256 oldest, uint256 size) = (self.next, self.size);
        if (found.since() <= time || size == 0) return found;

        // Bisects by age. Every entry after `high` began too late, and `low` did not, unless it is the oldest.
        (uint256 low, uint256 high) = (0, size - 1);
        while (low < high) {
            uint256 middle = (low + high + 1) / 2;
            if (self.ring[(oldest + middle) % size].since() <= time) low = middle;
            else high = middle - 1;
        }
        return self.ring[(oldest + low) % size];
    }
}
