// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Nft} from "./ClammTypes.sol";

/// @notice The exchange as the ERC-721 of its position tokens and limit orders, with metadata. No list holds all the
/// tokens, so it is not enumerable. There are no permits.
/// @dev Until a token is sold, its seller can empty it. So a contract that buys one, or lends against one, should call
/// `getNft` after the transfer.
///
/// `transferFrom` and `approve` have the selectors of an ERC-20's. So a contract that holds these tokens must never
/// call either on an address that its caller names.
interface IClammRegistry {
    /// @notice Gives a token away, with its unclaimed fees, and clears its approval.
    function transferFrom(address from, address to, uint256 tokenId) external payable;

    /// @notice The same, if `to` has no code or accepts the token.
    /// @dev `to` is asked once the exchange is unlocked. So this cannot be in a batch, whose coin it would share.
    function safeTransferFrom(address from, address to, uint256 tokenId) external payable;

    function safeTransferFrom(address from, address to, uint256 tokenId, bytes calldata data) external payable;

    /// @notice Lets `to` transfer, change and empty one token. Zero withdraws that right.
    function approve(address to, uint256 tokenId) external payable;

    /// @notice Gives or withdraws the same right over all of the caller's tokens, present and future.
    function setApprovalForAll(address operator, bool approved) external payable;

    /// @notice Takes the position at `index` off the caller's list, and makes it a token with the same id and fees.
    /// @dev There is no way back.
    function wrapPosition(uint256 index, uint256 id) external payable;

    /// @notice A token, with what closing it would pay now.
    function getNft(uint256 id) external view returns (Nft memory);

    /// @notice A page of at most 200 of an owner's tokens, and the number that the owner has.
    function getNfts(
        address owner,
        uint256 size,
        uint256 offset
    ) external view returns (Nft[] memory nfts, uint256 total);

    /// @notice The id at a place in an owner's list of tokens. When one leaves, the last takes its place.
    function tokenOfOwnerByIndex(address owner, uint256 index) external view returns (uint256);

    function balanceOf(address owner) external view returns (uint256);

    function ownerOf(uint256 tokenId) external view returns (address);

    function getApproved(uint256 tokenId) external view returns (address);

    function isApprovedForAll(address owner, address operator) external view returns (bool);

    /// @notice JSON with a picture, as a data URI.
    function tokenURI(uint256 tokenId) external view returns (string memory);

    function name() external pure returns (string memory);

    function symbol() external pure returns (string memory);

    function supportsInterface(bytes4 interfaceId) external pure returns (bool);
}
