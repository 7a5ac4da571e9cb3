// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {ClammState, PositionList, PositionState} from "../State.sol";

/// @notice Each owner's dense list of positions. No operation's cost depends on a list's length.
library Positions {
    /// @notice A position's pool and its serial number there, which starts at one. Counting in each pool spares new
    /// positions the write to a global counter.
    function id(PositionState memory position) internal pure returns (uint256) {
        return (uint256(position.poolIndex) << 48) | position.serial;
    }

    function addPosition(ClammState storage state, address owner, PositionState memory position) internal {
        PositionList storage list = state.positions[owner];
        list.entries[list.length++] = position;
    }

    /// @notice Overwrites a position. `index` must exist.
    function setPosition(
        ClammState storage state,
        address owner,
        uint256 index,
        PositionState memory position
    ) internal {
        state.positions[owner].entries[index] = position;
    }

    /// @notice Moves the owner's last position into the gap. `index` must exist.
    function removePosition(ClammState storage state, address owner, uint256 index) internal {
        PositionList storage list = state.positions[owner];
        uint256 last = --list.length;
        if (index != last) list.entries[index] = list.entries[last];
        delete list.entries[last];
    }

    /// @dev `position` is the caller's copy of what is at `index`.
    function transferPosition(
        ClammState storage state,
        address owner,
        uint256 index,
        PositionState memory position,
        address receiver
    ) internal {
        removePosition(state, owner, index);
        addPosition(state, receiver, position);
    }

    function getPosition(
        ClammState storage state,
        address owner,
        uint256 index
    ) internal view returns (PositionState storage position) {
        position = state.positions[owner].entries[index];
        if (position.liquidity == 0) revert IClammErrors.PositionNotFound(owner, index);
    }

    function countPositions(ClammState storage state, address owner) internal view returns (uint256) {
        return state.positions[owner].length;
    }
}
