// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {ICallErrors} from "../../interfaces/ICallErrors.sol";

/// @notice One bin pool of a packed route, and the way in which it is traded. Only the first leg has a deadline.
///
///   255  201 200       161      160      159          0
///   | zero  |  deadline   | A is paid in |    pool    |
type BinLeg is uint256;

using BinLegs for BinLeg global;

/// @dev Every narrowing cast here cuts out a field.
library BinLegs {
    uint256 private constant A_IN = 160;
    uint256 private constant DEADLINE = 161;
    uint256 private constant END = 201;

    /// @param lastSecond The deadline in a route's first leg, and zero in the others.
    function pack(address binPool, bool paysA, uint40 lastSecond) internal pure returns (BinLeg) {
        return BinLeg.wrap(uint160(binPool) | (paysA ? 1 << A_IN : 0) | (uint256(lastSecond) << DEADLINE));
    }

    function pool(BinLeg self) internal pure returns (address) {
        return address(uint160(BinLeg.unwrap(self)));
    }

    function tokenAIn(BinLeg self) internal pure returns (bool) {
        return BinLeg.unwrap(self) & (1 << A_IN) != 0;
    }

    function deadline(BinLeg self) internal pure returns (uint256) {
        return uint40(BinLeg.unwrap(self) >> DEADLINE);
    }

    /// @notice Refuses a route's first leg if it has a bit above its deadline.
    function checkFirst(BinLeg self) internal pure {
        if (BinLeg.unwrap(self) >> END != 0) revert ICallErrors.StrayBits(BinLeg.unwrap(self));
    }

    /// @notice Refuses a later leg if it has a bit above its direction. A deadline there would bind nobody.
    function checkLater(BinLeg self) internal pure {
        if (BinLeg.unwrap(self) >> DEADLINE != 0) revert ICallErrors.StrayBits(BinLeg.unwrap(self));
    }
}
