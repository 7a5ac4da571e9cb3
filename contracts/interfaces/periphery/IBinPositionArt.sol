// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {BinPosition} from "./PeripheryTypes.sol";

/// @notice What the position manager's `tokenURI` calls.
interface IBinPositionArt {
    /// @notice ERC-721 metadata as a data URI. Its amounts are in the tokens' smallest units.
    function describe(uint256 tokenId, BinPosition calldata position) external view returns (string memory);
}
