// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {Liquidity, Percentage} from "./Decimals.sol";

/// @notice The stretch between the two initialised ticks around the price, and the terms on which it trades. With
/// this word at hand, a swap that crosses nothing needs neither the tickmap nor the current tick.
///
///   255    241 240     239          200 199     176 175     152 151               0
///   | flags  | untimed | protocol share | upper tick | lower tick | active liquidity |
///
/// Of the flags, bit 251 says that the pool has had an order, 252 that it has an oracle, and 253 a hook. Bit 254
/// says that its meter has ever run, and 255 that nothing has yet found it run out. Only that last one is ever cleared.
/// The rest are not in use.
///
/// The lower tick is the highest initialised one that the price has passed going up, and the upper tick is the next.
/// Where there is none, the last usable tick stands in. Fewer than 2^21 ticks each add less than 2^127 of liquidity,
/// so the sum fits its field, and a share of at most 1e12 fits 40 bits.
type Span is uint256;

using Spans for Span global;

library Spans {
    uint256 private constant LOWER_OFFSET = 152;
    uint256 private constant UPPER_OFFSET = 176;
    uint256 private constant SHARE_OFFSET = 200;
    uint256 private constant TICKS_MASK = uint256(type(uint48).max) << LOWER_OFFSET;
    uint256 private constant SHARE_MASK = uint256(type(uint40).max) << SHARE_OFFSET;
    uint256 private constant UNTIMED = 1 << 240;
    uint256 private constant ORDERS = 1 << 251;
    uint256 private constant ORACLE = 1 << 252;
    uint256 private constant HOOK = 1 << 253;
    uint256 private constant METERED = 1 << 254;
    uint256 private constant METERING = 1 << 255;

    /// @notice A span without liquidity, ticks or a protocol share.
    function empty(bool timed) internal pure returns (Span) {
        return Span.wrap(timed ? 0 : UNTIMED);
    }

    /// @notice Whether its pool exists. One of a pool's two ticks is never zero.
    function exists(Span self) internal pure returns (bool) {
        return Span.unwrap(self) != 0;
    }

    function liquidity(Span self) internal pure returns (Liquidity) {
        return Liquidity.wrap(uint152(Span.unwrap(self)));
    }

    function lowerTick(Span self) internal pure returns (int24) {
        return int24(uint24(Span.unwrap(self) >> LOWER_OFFSET));
    }

    function upperTick(Span self) internal pure returns (int24) {
        return int24(uint24(Span.unwrap(self) >> UPPER_OFFSET));
    }

    /// @notice The end of the span that a swap heads for.
    function nextTick(Span self, bool xToY) internal pure returns (int24) {
        // Cannot overflow: these are constants. It is `xToY ? lowerTick(self) : upperTick(self)`, without a jump.
        unchecked {
            uint256 offset = UPPER_OFFSET - (UPPER_OFFSET - LOWER_OFFSET) * SafeCast.toUint(xToY);
            return int24(uint24(Span.unwrap(self) >> offset));
        }
    }

    function protocolFee(Span self) internal pure returns (Percentage) {
        return Percentage.wrap(uint40(Span.unwrap(self) >> SHARE_OFFSET));
    }

    /// @notice Whether the pool counts seconds per liquidity.
    function keepsTime(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & UNTIMED == 0;
    }

    function hasOrders(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & ORDERS != 0;
    }

    function hasOracle(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & ORACLE != 0;
    }

    function hasHook(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & HOOK != 0;
    }

    function hasHookOrOracle(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & (HOOK | ORACLE) != 0;
    }

    function wasMetered(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & METERED != 0;
    }

    function isMetering(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & METERING != 0;
    }

    function hasOrdersOrIsMetering(Span self) internal pure returns (bool) {
        return Span.unwrap(self) & (ORDERS | METERING) != 0;
    }

    /// @notice Whether the price counts as being at or above an initialised tick.
    function hasPassed(Span self, int24 tick) internal pure returns (bool) {
        return tick <= lowerTick(self);
    }

    function addLiquidity(Span self, int256 delta) internal pure returns (Span) {
        // Meant to wrap: adding the two's complement subtracts. Active liquidity is a sum over positions, so it stays
        // within its field, and the fields above see neither a borrow nor a carry.
        unchecked {
            return Span.wrap(Span.unwrap(self) + uint256(delta));
        }
    }

    function withTicks(Span self, int24 lower, int24 upper) internal pure returns (Span) {
        uint256 ticks = (uint256(uint24(lower)) << LOWER_OFFSET) | (uint256(uint24(upper)) << UPPER_OFFSET);
        return Span.wrap((Span.unwrap(self) & ~TICKS_MASK) | ticks);
    }

    function withClock(Span self) internal pure returns (Span) {
        return Span.wrap(Span.unwrap(self) & ~UNTIMED);
    }

    function withOrders(Span self) internal pure returns (Span) {
        return Span.wrap(Span.unwrap(self) | ORDERS);
    }

    function withOracle(Span self) internal pure returns (Span) {
        return Span.wrap(Span.unwrap(self) | ORACLE);
    }

    function withHook(Span self) internal pure returns (Span) {
        return Span.wrap(Span.unwrap(self) | HOOK);
    }

    function withMeterOn(Span self) internal pure returns (Span) {
        return Span.wrap(Span.unwrap(self) | METERED | METERING);
    }

    function withMeterOff(Span self) internal pure returns (Span) {
        return Span.wrap(Span.unwrap(self) & ~METERING);
    }

    function withProtocolFee(Span self, Percentage share) internal pure returns (Span) {
        return Span.wrap((Span.unwrap(self) & ~SHARE_MASK) | (share.raw() << SHARE_OFFSET));
    }
}
