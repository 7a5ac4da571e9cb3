// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LibBit} from "solady/src/utils/LibBit.sol";

/// @notice A set of numbers below 2^24. Each bit of `groups` says whether a chunk is non-empty, and each bit of `root`
/// whether a group is, so finding a neighbour takes at most five reads however far away it is.
struct Bitmap {
    mapping(uint256 index => uint256 bits) chunks;
    mapping(uint256 index => uint256 bits) groups;
    uint256 root;
}

using Bitmaps for Bitmap global;

library Bitmaps {
    /// @notice What a search returns when it finds nothing.
    uint256 internal constant NONE = type(uint256).max;

    /// @notice Adds `member` if it is absent, and removes it if it is present.
    function flip(Bitmap storage self, uint256 member) internal {
        if (_flip(self.chunks, member) && _flip(self.groups, member >> 8)) self.root ^= _bit(member >> 16);
    }

    function contains(Bitmap storage self, uint256 member) internal view returns (bool) {
        return self.chunks[member >> 8] & _bit(member) != 0;
    }

    /// @notice The least member greater than `member`.
    function above(Bitmap storage self, uint256 member) internal view returns (uint256) {
        uint256 chunk = member >> 8;
        uint256 bits = _bitsAbove(self.chunks[chunk], member);
        if (bits == 0) {
            chunk = chunkAbove(self, chunk);
            if (chunk == NONE) return NONE;
            bits = self.chunks[chunk];
        }
        return (chunk << 8) | LibBit.ffs(bits);
    }

    /// @notice The greatest member less than `member`.
    function below(Bitmap storage self, uint256 member) internal view returns (uint256) {
        uint256 chunk = member >> 8;
        uint256 bits = _bitsBelow(self.chunks[chunk], member);
        if (bits == 0) {
            chunk = chunkBelow(self, chunk);
            if (chunk == NONE) return NONE;
            bits = self.chunks[chunk];
        }
        return (chunk << 8) | LibBit.fls(bits);
    }

    /// @notice The first non-empty chunk after `chunk`.
    function chunkAbove(Bitmap storage self, uint256 chunk) internal view returns (uint256) {
        uint256 group = chunk >> 8;
        uint256 bits = _bitsAbove(self.groups[group], chunk);
        if (bits == 0) {
            uint256 groups = _bitsAbove(self.root, group);
            if (groups == 0) return NONE;
            group = LibBit.ffs(groups);
            bits = self.groups[group];
        }
        return (group << 8) | LibBit.ffs(bits);
    }

    /// @notice The last non-empty chunk before `chunk`.
    function chunkBelow(Bitmap storage self, uint256 chunk) internal view returns (uint256) {
        uint256 group = chunk >> 8;
        uint256 bits = _bitsBelow(self.groups[group], chunk);
        if (bits == 0) {
            uint256 groups = _bitsBelow(self.root, group);
            if (groups == 0) return NONE;
            group = LibBit.fls(groups);
            bits = self.groups[group];
        }
        return (group << 8) | LibBit.fls(bits);
    }

    /// @dev Flips one bit of a level, and tells whether its word became empty or stopped being so.
    function _flip(mapping(uint256 => uint256) storage level, uint256 index) private returns (bool) {
        uint256 word = level[index >> 8];
        uint256 bit = _bit(index);
        level[index >> 8] = word ^ bit;
        return word & ~bit == 0;
    }

    function _bit(uint256 index) private pure returns (uint256) {
        return 1 << (index & 0xff);
    }

    function _bitsAbove(uint256 word, uint256 index) private pure returns (uint256) {
        return word & (~uint256(1) << (index & 0xff));
    }

    function _bitsBelow(uint256 word, uint256 index) private pure returns (uint256) {
        return word & ~(type(uint256).max << (index & 0xff));
    }
}
