// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {pageLength} from "../../common/Paging.sol";
import {IBinPool} from "../../interfaces/IBinPool.sol";
import {IBinPositions} from "../../interfaces/IBinPositions.sol";
import {DepositPlans} from "./DepositPlans.sol";

/// @notice The ERC-721, with each token's pool and bins, and each owner's list of tokens.
/// @dev Keeping a list costs the same however long it is, so unwanted tokens do an owner no harm. It takes one word
/// for each token, where `ERC721Enumerable` takes four.
abstract contract PositionTokens is IBinPositions, ERC721("Tickwork Bin Position", "TICK-BIN") {
    /// @param listIndex Its place in its owner's list.
    /// @param binIds The bins in which it has shares, each once.
    struct Position {
        IBinPool pool;
        uint96 listIndex;
        uint32[] binIds;
    }

    uint256 private constant MAX_PAGE = 1000;

    mapping(uint256 tokenId => Position) internal _positions;
    mapping(address owner => mapping(uint256 index => uint256 tokenId)) private _lists;

    function getPositionIds(
        address owner,
        uint256 size,
        uint256 offset
    ) external view returns (uint256[] memory tokenIds, uint256 total) {
        total = balanceOf(owner);
        tokenIds = new uint256[](pageLength(Math.min(size, MAX_PAGE), offset, total));
        for (uint256 i = 0; i < tokenIds.length; ++i) tokenIds[i] = _lists[owner][offset + i];
    }

    /// @dev Adds the bins that a position does not list yet. `binIds` has no repeats.
    function _listBins(Position storage position, uint32[] memory binIds) internal {
        uint32[] memory listed = position.binIds;
        if (listed.length == 0) {
            position.binIds = binIds;
            return;
        }
        for (uint256 i = 0; i < binIds.length; ++i) if (!_contains(listed, binIds[i])) position.binIds.push(binIds[i]);
        if (position.binIds.length > DepositPlans.MAX_BINS) {
            revert TooManyBins(position.binIds.length, DepositPlans.MAX_BINS);
        }
    }

    /// @dev The last bin takes the place of the one that goes.
    function _unlistBin(Position storage position, uint32 binId) internal {
        uint32[] storage listed = position.binIds;
        uint256 count = listed.length;
        uint256 index = 0;
        while (index < count && listed[index] != binId) ++index;
        if (index == count) revert BinNotInPosition(binId);
        listed[index] = listed[count - 1];
        listed.pop();
    }

    /// @dev The casts are safe: nobody can pay for 2^96 tokens.
    function _update(address to, uint256 tokenId, address auth) internal override returns (address from) {
        if (to == address(this)) revert InvalidRecipient(to);
        from = super._update(to, tokenId, auth);
        if (from == to) return from;

        Position storage position = _positions[tokenId];
        if (from != address(0)) {
            (uint256 gap, uint256 last) = (position.listIndex, balanceOf(from));
            if (gap != last) {
                uint256 moved = _lists[from][last];
                _lists[from][gap] = moved;
                _positions[moved].listIndex = uint96(gap);
            }
            delete _lists[from][last];
        }
        if (to != address(0)) {
            uint256 index = balanceOf(to) - 1;
            _lists[to][index] = tokenId;
            position.listIndex = uint96(index);
        }
    }

    /// @dev Reverts unless the token exists, and the caller owns it or is approved for it.
    function _managedPosition(uint256 tokenId) internal view returns (Position storage) {
        _checkAuthorized(_ownerOf(tokenId), msg.sender, tokenId);
        return _positions[tokenId];
    }

    function _contains(uint32[] memory list, uint32 id) private pure returns (bool) {
        for (uint256 i = 0; i < list.length; ++i) if (list[i] == id) return true;
        return false;
    }
}
