// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {SqrtPrice} from "../../clamm/types/Decimals.sol";
import {Nft} from "./ClammTypes.sol";

/// @notice What the exchange's `tokenURI` calls.
interface IRangePositionArt {
    /// @notice ERC-721 metadata as a data URI.
    /// @param sqrtPrice The price of the token's pool.
    function describe(Nft calldata nft, SqrtPrice sqrtPrice) external view returns (string memory);
}
