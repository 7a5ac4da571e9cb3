// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice Who may extend one lockup. An approval holds for the round in which it was given, so that starting another
/// round ends them all.
/// @param round Zero until the first approval.
struct Extenders {
    uint256 round;
    mapping(address extender => uint256) approvedIn;
}

using ExtenderSets for Extenders global;

library ExtenderSets {
    function add(Extenders storage self, address extender) internal {
        if (self.round == 0) self.round = 1;
        self.approvedIn[extender] = self.round;
    }

    function remove(Extenders storage self, address extender) internal {
        delete self.approvedIn[extender];
    }

    function clear(Extenders storage self) internal {
        if (self.round != 0) ++self.round;
    }

    function contains(Extenders storage self, address extender) internal view returns (bool) {
        return self.round != 0 && self.approvedIn[extender] == self.round;
    }
}
