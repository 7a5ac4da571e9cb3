// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {NftKind} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../../interfaces/clamm/IClammEvents.sol";
import {ClammState, NftState, PositionState} from "../State.sol";

/// @notice The position tokens, by id, and each owner's dense list of them. No operation's cost depends on a list's
/// length. Callers have checked every receiver.
/// @dev A list's element 0 is its length, so an owner's first two ids share that word. An id has 80 bits, and no
/// owner can pay for 2^32 tokens, so no cast here overflows.
library Nfts {
    function mintNft(
        ClammState storage state,
        address owner,
        PositionState memory position,
        NftKind kind,
        uint32 round
    ) internal returns (uint256 id) {
        id = position.place.id();
        uint32 listIndex = _append(state, owner, id);
        NftState storage nft = state.nfts[id];
        (nft.owner, nft.listIndex, nft.kind, nft.round) = (owner, listIndex, kind, round);
        nft.position = position;
        emit IClammEvents.Transfer(address(0), owner, id);
    }

    /// @dev Its approval stays behind, where nothing reads it: an id is never used again.
    function burnNft(ClammState storage state, uint256 id) internal {
        NftState storage nft = state.nfts[id];
        address owner = nft.owner;
        _remove(state, owner, nft.listIndex);
        delete state.nfts[id];
        emit IClammEvents.Transfer(owner, address(0), id);
    }

    function transferNft(ClammState storage state, NftState storage nft, uint256 id, address receiver) internal {
        address owner = nft.owner;
        _remove(state, owner, nft.listIndex);
        (nft.owner, nft.listIndex) = (receiver, _append(state, receiver, id));
        delete state.nftApprovals[id];
        emit IClammEvents.Transfer(owner, receiver, id);
    }

    function getNft(ClammState storage state, uint256 id) internal view returns (NftState storage nft) {
        nft = state.nfts[id];
        if (nft.owner == address(0)) revert IClammErrors.ERC721NonexistentToken(id);
    }

    /// @notice A token that the caller owns, or has been allowed to handle.
    function getAllowedNft(ClammState storage state, uint256 id) internal view returns (NftState storage nft) {
        nft = getNft(state, id);
        if (!actsFor(state, nft.owner) && state.nftApprovals[id] != msg.sender) {
            revert IClammErrors.ERC721InsufficientApproval(msg.sender, id);
        }
    }

    /// @notice Whether the caller is the owner, or an operator of the owner's.
    function actsFor(ClammState storage state, address owner) internal view returns (bool) {
        return msg.sender == owner || state.nftOperators[owner][msg.sender];
    }

    function countNfts(ClammState storage state, address owner) internal view returns (uint256) {
        return state.nftLists[owner][0];
    }

    /// @dev `index` counts from zero, and is below the count.
    function nftIdAt(ClammState storage state, address owner, uint256 index) internal view returns (uint256) {
        return state.nftLists[owner][index + 1];
    }

    function _append(ClammState storage state, address owner, uint256 id) private returns (uint32 listIndex) {
        uint80[2 ** 32] storage list = state.nftLists[owner];
        listIndex = uint32(++list[0]);
        list[listIndex] = uint80(id);
    }

    /// @dev Moves the owner's last token into the gap.
    function _remove(ClammState storage state, address owner, uint32 listIndex) private {
        uint80[2 ** 32] storage list = state.nftLists[owner];
        uint256 last = list[0]--;
        if (listIndex != last) {
            uint80 moved = list[last];
            list[listIndex] = moved;
            state.nfts[moved].listIndex = listIndex;
        }
        delete list[last];
    }
}
