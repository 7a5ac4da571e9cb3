// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC721Metadata} from "@openzeppelin/contracts/token/ERC721/extensions/IERC721Metadata.sol";
import {IERC721} from "@openzeppelin/contracts/token/ERC721/IERC721.sol";
import {ERC721Utils} from "@openzeppelin/contracts/token/ERC721/utils/ERC721Utils.sol";
import {IERC165} from "@openzeppelin/contracts/utils/introspection/IERC165.sol";
import {contractAt} from "../../common/Addresses.sol";
import {Tokens} from "../../common/Tokens.sol";
import {Nft, NftKind, PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammRegistry} from "../../interfaces/clamm/IClammRegistry.sol";
import {IRangePositionArt} from "../../interfaces/clamm/IRangePositionArt.sol";
import {ClammBase} from "../ClammBase.sol";
import {Nfts} from "../collections/Nfts.sol";
import {Pools} from "../collections/Pools.sol";
import {Positions} from "../collections/Positions.sol";
import {Generation} from "../Generation.sol";
import {ClammState, NftState, PoolState, PositionState} from "../State.sol";
import {Pages} from "../views/Pages.sol";
import {Reports} from "../views/Reports.sol";

/// @notice The entry points of the ERC-721: who holds each position token, and what it is worth.
/// @dev Runs on the exchange's storage. Called directly it has no positions, and so never a token. OpenZeppelin's
/// `ERC721` cannot serve, since it declares storage, and its functions are not payable.
contract RegistryModule is ClammBase, Generation, IClammRegistry {
    using Nfts for ClammState;
    using Positions for ClammState;

    IRangePositionArt private immutable ART;

    constructor(address art) {
        ART = IRangePositionArt(contractAt(art));
    }

    /// @inheritdoc IClammRegistry
    function transferFrom(address from, address to, uint256 tokenId) external payable locked {
        _transfer(from, to, tokenId);
    }

    /// @inheritdoc IClammRegistry
    function safeTransferFrom(address from, address to, uint256 tokenId) external payable {
        _safeTransfer(from, to, tokenId, "");
    }

    /// @inheritdoc IClammRegistry
    function safeTransferFrom(address from, address to, uint256 tokenId, bytes calldata data) external payable {
        _safeTransfer(from, to, tokenId, data);
    }

    /// @inheritdoc IClammRegistry
    function approve(address to, uint256 tokenId) external payable locked {
        address owner = _state.getNft(tokenId).owner;
        if (!_state.actsFor(owner)) revert ERC721InvalidApprover(msg.sender);
        _state.nftApprovals[tokenId] = to;
        emit Approval(owner, to, tokenId);
    }

    /// @inheritdoc IClammRegistry
    function setApprovalForAll(address operator, bool approved) external payable locked {
        if (operator == address(0)) revert ERC721InvalidOperator(operator);
        _state.nftOperators[msg.sender][operator] = approved;
        emit ApprovalForAll(msg.sender, operator, approved);
    }

    /// @inheritdoc IClammRegistry
    function wrapPosition(uint256 index, uint256 id) external payable locked {
        PositionState memory position = _state.getPositionWithId(msg.sender, index, id);
        PoolKey memory key;
        (bytes32 poolId, ) = Pools.getPoolOf(_state, position.place, key);

        _state.removePosition(msg.sender, index);
        emit PositionTransferred(poolId, msg.sender, address(this), id);
        _state.mintNft(msg.sender, position, NftKind.Position, 0);
    }

    /// @inheritdoc IClammRegistry
    function getNft(uint256 id) external view unlocked returns (Nft memory nft) {
        Reports.fillNft(nft, _state, id);
    }

    /// @inheritdoc IClammRegistry
    function getNfts(
        address owner,
        uint256 size,
        uint256 offset
    ) external view unlocked returns (Nft[] memory nfts, uint256 total) {
        return (Pages.nfts(_state, owner, size, offset), _state.countNfts(owner));
    }

    /// @inheritdoc IClammRegistry
    function tokenOfOwnerByIndex(address owner, uint256 index) external view unlocked returns (uint256) {
        if (index >= _state.countNfts(owner)) revert PositionNotFound(owner, index);
        return _state.nftIdAt(owner, index);
    }

    /// @inheritdoc IClammRegistry
    function balanceOf(address owner) external view unlocked returns (uint256) {
        if (owner == address(0)) revert ERC721InvalidOwner(owner);
        return _state.countNfts(owner);
    }

    /// @inheritdoc IClammRegistry
    function ownerOf(uint256 tokenId) external view unlocked returns (address) {
        return _state.getNft(tokenId).owner;
    }

    /// @inheritdoc IClammRegistry
    function getApproved(uint256 tokenId) external view unlocked returns (address) {
        _state.getNft(tokenId);
        return _state.nftApprovals[tokenId];
    }

    /// @inheritdoc IClammRegistry
    function isApprovedForAll(address owner, address operator) external view unlocked returns (bool) {
        return _state.nftOperators[owner][operator];
    }

    /// @inheritdoc IClammRegistry
    function tokenURI(uint256 tokenId) external view unlocked returns (string memory) {
        Nft memory nft;
        PoolState storage pool = Reports.fillNft(nft, _state, tokenId);
        return ART.describe(nft, pool.spot.sqrtPrice());
    }

    /// @inheritdoc IClammRegistry
    function name() external pure returns (string memory) {
        return "Tickwork Range Position";
    }

    /// @inheritdoc IClammRegistry
    function symbol() external pure returns (string memory) {
        return "TICK-RANGE";
    }

    /// @inheritdoc IClammRegistry
    function supportsInterface(bytes4 interfaceId) external pure returns (bool) {
        return
            interfaceId == type(IERC165).interfaceId ||
            interfaceId == type(IERC721).interfaceId ||
            interfaceId == type(IERC721Metadata).interfaceId;
    }

    function _transfer(address from, address to, uint256 id) private {
        Tokens.checkRecipient(to);
        NftState storage nft = _state.getAllowedNft(id);
        if (nft.owner != from) revert ERC721IncorrectOwner(from, id, nft.owner);
        _state.transferNft(nft, id, to);
    }

    /// @dev The receiver may want to use the token at once, so it runs unlocked.
    function _safeTransfer(address from, address to, uint256 id, bytes memory data) private {
        uint256 outer = _enter();
        if (outer & BATCHING != 0) revert NestedBatch();
        _transfer(from, to, id);
        _leave(outer);
        ERC721Utils.checkOnERC721Received(msg.sender, from, to, id, data);
    }
}
