// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IBinPoolErrors} from "../../interfaces/bins/IBinPoolErrors.sol";

/// @notice All that a swap needs to know of a pool besides reserves, in one word.
///
///   203    200 199       192 191       160 159        136 135      96 95          48 47         0
///   | kinds   | protocol    | bin         | active       | time of   | logged       | average    |
///   | in use  | fee ratio   | counter     | tick         | last swap | price        |            |
///
/// The average and the logged price are signed tick positions with 8 decimals, so their size is below 2^45. A kind is
/// in use from its first deposit on, which lets a pool with only static bins skip movement.
type Status is uint256;

using Statuses for Status global;

/// @dev Every narrowing cast here cuts out a field, or keeps a signed value to the width drawn above.
library Statuses {
    uint256 private constant LOGGED_PRICE = 48;
    uint256 private constant TIME = 96;
    uint256 private constant ACTIVE_TICK = 136;
    uint256 private constant BIN_COUNTER = 160;
    uint256 private constant PROTOCOL_FEE_RATIO = 192;
    uint256 private constant KINDS_IN_USE = 200;

    function average(Status self) internal pure returns (int256) {
        return int48(uint48(Status.unwrap(self)));
    }

    function loggedPrice(Status self) internal pure returns (int256) {
        return int48(uint48(Status.unwrap(self) >> LOGGED_PRICE));
    }

    function time(Status self) internal pure returns (uint40) {
        return uint40(Status.unwrap(self) >> TIME);
    }

    function activeTick(Status self) internal pure returns (int32) {
        return int24(uint24(Status.unwrap(self) >> ACTIVE_TICK));
    }

    function binCounter(Status self) internal pure returns (uint32) {
        return uint32(Status.unwrap(self) >> BIN_COUNTER);
    }

    function protocolFeeRatio(Status self) internal pure returns (uint8) {
        return uint8(Status.unwrap(self) >> PROTOCOL_FEE_RATIO);
    }

    function usesKind(Status self, uint256 kind) internal pure returns (bool) {
        return ((Status.unwrap(self) >> KINDS_IN_USE) >> kind) & 1 != 0;
    }

    /// @notice Whether any kind but the first, static, is in use.
    function usesMovingKinds(Status self) internal pure returns (bool) {
        return Status.unwrap(self) >> (KINDS_IN_USE + 1) != 0;
    }

    /// @notice Records where the price stands as of this block.
    function withPrice(Status self, int256 tick, int256 price, int256 newAverage) internal view returns (Status) {
        return
            Status.wrap(
                ((Status.unwrap(self) >> BIN_COUNTER) << BIN_COUNTER) |
                    (uint256(uint24(int24(tick))) << ACTIVE_TICK) |
                    (uint256(uint40(block.timestamp)) << TIME) |
                    (uint256(uint48(int48(price))) << LOGGED_PRICE) |
                    uint48(int48(newAverage))
            );
    }

    /// @notice Counts one more bin, of a kind from 0 to 3.
    function withNewBin(Status self, uint256 kind) internal pure returns (Status) {
        if (binCounter(self) == type(uint32).max) revert IBinPoolErrors.PoolValueExceedsBits(1 << 32, 32);
        return Status.wrap((Status.unwrap(self) + (1 << BIN_COUNTER)) | ((1 << KINDS_IN_USE) << kind));
    }

    function withProtocolFeeRatio(Status self, uint8 ratio) internal pure returns (Status) {
        uint256 others = Status.unwrap(self) & ~(uint256(type(uint8).max) << PROTOCOL_FEE_RATIO);
        return Status.wrap(others | (uint256(ratio) << PROTOCOL_FEE_RATIO));
    }
}
