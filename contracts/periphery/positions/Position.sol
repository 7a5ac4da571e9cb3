// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {IBinPositions} from "../../interfaces/IBinPositions.sol";

/// @dev A deposit or a withdrawal of this many bins fits one transaction.
uint256 constant MAX_BINS = 100;

/// @notice All that is stored of a token. With up to three bins that is two words, and each further word holds eight.
/// @param listIndex Its cell in its owner's list.
/// @param contents Its pool, and then the ids of the bins in which it has shares, each once. They run on from word to
/// word in cells of 32 bits, and every cell after the last is zero.
///
///            255                                                           0
///   word 0:  | bin 2 | bin 1 | bin 0 |                 pool                  |
///   word 1:  | bin 10| bin 9 | bin 8 | bin 7 | bin 6 | bin 5 | bin 4 | bin 3 |
struct Position {
    address owner;
    uint48 listIndex;
    uint8 binCount;
    uint256[14] contents;
}

using PositionContents for Position global;

/// @notice A position's pool and its list of bins. The list is changed in memory, and stored whole.
/// @dev Every narrowing cast here cuts out a field.
library PositionContents {
    uint256 private constant POOL_BITS = 160;
    uint256 private constant ID_BITS = 32;
    uint256 private constant LAST_SHIFT = 256 - ID_BITS;

    function pool(Position storage self) internal view returns (IBinPool) {
        return IBinPool(address(uint160(self.contents[0])));
    }

    /// @notice Only for a position that lists no bins.
    function setPool(Position storage self, address newPool) internal {
        self.contents[0] = uint160(newPool);
    }

    function binIds(Position storage self) internal view returns (uint32[] memory) {
        return _load(self, 0);
    }

    /// @notice Adds those of some bins that are not listed yet.
    /// @param ids They have no repeats.
    function list(Position storage self, uint32[] memory ids) internal {
        uint256 before = self.binCount;
        if (before == 0) return _store(self, ids, ids.length);

        uint32[] memory listed = _load(self, ids.length);
        uint256 count = before;
        for (uint256 i = 0; i < ids.length; ++i) if (_find(listed, before, ids[i]) == before) listed[count++] = ids[i];
        _store(self, listed, count);
    }

    /// @notice Takes out one bin after another. Each time, the last bin takes the place of the one that goes.
    function unlist(Position storage self, uint32[] memory ids) internal {
        uint32[] memory listed = binIds(self);
        uint256 count = listed.length;
        for (uint256 i = 0; i < ids.length; ++i) {
            uint256 index = _find(listed, count, ids[i]);
            if (index == count) revert IBinPositions.BinNotInPosition(ids[i]);
            listed[index] = listed[--count];
        }
        _store(self, listed, count);
    }

    /// @return ids The bins that were listed.
    function unlistAll(Position storage self) internal returns (uint32[] memory ids) {
        ids = binIds(self);
        _store(self, ids, 0);
    }

    /// @dev The listed bins, followed by `room` zeros.
    function _load(Position storage self, uint256 room) private view returns (uint32[] memory ids) {
        uint256 count = self.binCount;
        ids = new uint32[](count + room);
        for (uint256 i = 0; i < count; ++i) {
            (uint256 word, uint256 shift) = _placeOf(i);
            ids[i] = uint32(self.contents[word] >> shift);
        }
    }

    /// @dev Makes the first `count` of `ids` the whole list, and clears the cells of a longer one.
    function _store(Position storage self, uint32[] memory ids, uint256 count) private {
        if (count > MAX_BINS) revert IBinPositions.TooManyBins(count, MAX_BINS);
        uint256 end = Math.max(count, self.binCount);
        // The cast is safe after that check.
        self.binCount = uint8(count);

        uint256 bits = uint160(self.contents[0]);
        for (uint256 i = 0; i < end; ++i) {
            (uint256 word, uint256 shift) = _placeOf(i);
            if (shift == 0) bits = 0;
            if (i < count) bits |= uint256(ids[i]) << shift;
            if (shift == LAST_SHIFT || i + 1 == end) self.contents[word] = bits;
        }
    }

    function _placeOf(uint256 index) private pure returns (uint256 word, uint256 shift) {
        // Cannot overflow: the index is below `MAX_BINS`.
        unchecked {
            uint256 offset = POOL_BITS + index * ID_BITS;
            return (offset / 256, offset % 256);
        }
    }

    /// @dev Searches the first `count` of `ids`, and returns `count` if none of them is `id`.
    function _find(uint32[] memory ids, uint256 count, uint32 id) private pure returns (uint256 index) {
        for (; index < count; ++index) if (ids[index] == id) break;
    }
}
