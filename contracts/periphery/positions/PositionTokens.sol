// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC721} from "@openzeppelin/contracts/token/ERC721/ERC721.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {pageLength} from "../../common/Paging.sol";
import {IBinPositions} from "../../interfaces/IBinPositions.sol";
import {Position} from "./Position.sol";

/// @notice The ERC-721, with each owner's list of tokens.
/// @dev OpenZeppelin's code keeps the approvals. Its owners and balances, a word each, go unused: a token's owner
/// shares a word with the rest of its `Position`, and an owner's balance with the start of the list.
///
/// Keeping a list costs no more as it grows, but for the fresh word that every fifth cell opens. So unwanted tokens do
/// an owner no harm. Ids count up from 1 and nobody can pay for 2^48 tokens, so an id and a balance each fit a cell.
abstract contract PositionTokens is IBinPositions, ERC721("Tickwork Bin Position", "TICK-BIN") {
    uint256 private constant MAX_PAGE = 1000;

    mapping(uint256 tokenId => Position) internal _positions;
    /// @dev Cell 0 is the owner's balance, and the ids follow.
    mapping(address owner => uint48[2 ** 48]) private _lists;

    function getPositionIds(
        address owner,
        uint256 size,
        uint256 offset
    ) external view returns (uint256[] memory tokenIds, uint256 total) {
        total = balanceOf(owner);
        tokenIds = new uint256[](pageLength(Math.min(size, MAX_PAGE), offset, total));
        for (uint256 i = 0; i < tokenIds.length; ++i) tokenIds[i] = _lists[owner][offset + i + 1];
    }

    function balanceOf(address owner) public view override returns (uint256) {
        if (owner == address(0)) revert ERC721InvalidOwner(owner);
        return _lists[owner][0];
    }

    /// @param auth Who must be allowed to move the token. Address zero for a mint or a burn.
    function _update(address to, uint256 tokenId, address auth) internal override returns (address from) {
        if (to == address(this)) revert InvalidRecipient(to);
        Position storage position = _positions[tokenId];
        from = position.owner;
        if (auth != address(0)) _checkAuthorized(from, auth, tokenId);
        if (from != address(0)) _approve(address(0), tokenId, address(0), false);

        if (from != to) {
            if (from != address(0)) _remove(_lists[from], position.listIndex);
            (position.owner, position.listIndex) = (to, to == address(0) ? 0 : _append(_lists[to], uint48(tokenId)));
        }
        emit Transfer(from, to, tokenId);
    }

    function _ownerOf(uint256 tokenId) internal view override returns (address) {
        return _positions[tokenId].owner;
    }

    /// @dev Reverts unless the token exists, and the caller owns it or is approved for it.
    function _managedPosition(uint256 tokenId) internal view returns (Position storage position) {
        position = _positions[tokenId];
        _checkAuthorized(position.owner, msg.sender, tokenId);
    }

    function _append(uint48[2 ** 48] storage list, uint48 tokenId) private returns (uint48 index) {
        index = ++list[0];
        list[index] = tokenId;
    }

    /// @dev The last token takes the place of the one that goes.
    function _remove(uint48[2 ** 48] storage list, uint48 index) private {
        uint48 last = list[0]--;
        if (index != last) {
            uint48 moved = list[last];
            list[index] = moved;
            _positions[moved].listIndex = index;
        }
        list[last] = 0;
    }
}
