// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {ClammState, PositionList, PositionState} from "../State.sol";

/// @notice Each owner's dense list of positions. No operation's cost depends on a list's length.
/// @dev Most owners never hold two positions, so a first one leaves the length unwritten, which saves a fresh word. A
/// stored length of zero thus means none or one, and entry 0 tells which. Nothing outside this file knows that.
library Positions {
    function addPosition(ClammState storage state, address owner, PositionState memory position) internal {
        PositionList storage list = state.positions[owner];
        uint256 index = _lengthOf(list);
        list.entries[index] = position;
        if (index != 0) list.length = index + 1;
    }

    /// @notice Moves the owner's last position into the gap. `index` must exist.
    function removePosition(ClammState storage state, address owner, uint256 index) internal {
        PositionList storage list = state.positions[owner];
        uint256 last = list.length;
        if (last != 0) list.length = --last;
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
        position = slotAt(state, owner, index);
        if (position.liquidity == 0) revert IClammErrors.PositionNotFound(owner, index);
    }

    /// @notice The same, but past the list's end it is a position without liquidity.
    function slotAt(
        ClammState storage state,
        address owner,
        uint256 index
    ) internal view returns (PositionState storage) {
        return state.positions[owner].entries[index];
    }

    /// @notice The position at `index`, which must be the one that the caller expects there.
    function getPositionWithId(
        ClammState storage state,
        address owner,
        uint256 index,
        uint256 id
    ) internal view returns (PositionState storage position) {
        position = getPosition(state, owner, index);
        uint256 found = position.place.id();
        if (found != id) revert IClammErrors.PositionMismatch(index, id, found);
    }

    function countPositions(ClammState storage state, address owner) internal view returns (uint256) {
        return _lengthOf(state.positions[owner]);
    }

    function _lengthOf(PositionList storage list) private view returns (uint256 length) {
        length = list.length;
        if (length == 0 && list.entries[0].liquidity != 0) length = 1;
    }
}
