// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LibString} from "solady/src/utils/LibString.sol";
import {PoolKeys} from "../clamm/collections/PoolKeys.sol";
import {SqrtPrice} from "../clamm/types/Decimals.sol";
import {Metadata} from "../common/Metadata.sol";
import {Nft} from "../interfaces/clamm/ClammTypes.sol";
import {IRangePositionArt} from "../interfaces/clamm/IRangePositionArt.sol";
import {Card} from "./art/Card.sol";
import {Purpose, Scene, Scenes} from "./art/Scene.sol";

/// @title The metadata of position tokens and limit orders
/// @notice It asks the pool's tokens for their symbols and decimals, and no answer of theirs can make it fail.
contract RangePositionArt is IRangePositionArt {
    using LibString for *;
    using Metadata for string;

    function describe(Nft calldata nft, SqrtPrice sqrtPrice) external view returns (string memory) {
        Scene memory scene = Scenes.read(nft, sqrtPrice);
        (string memory kind, string memory description) = ("range", "Liquidity in a Tickwork range pool.");
        if (scene.purpose != Purpose.Position) {
            kind = scene.purpose == Purpose.Sell ? "sell order" : "buy order";
            description = "A limit order in a Tickwork range pool.";
        }

        string memory list;
        list = list.withAttribute("State", scene.state);
        list = list.withAttribute("Pool", uint256(PoolKeys.id(nft.poolKey)).toHexString(32));
        list = list.withAttribute("Token X", nft.poolKey.tokenX.toHexStringChecksummed());
        list = list.withAttribute("Token Y", nft.poolKey.tokenY.toHexStringChecksummed());
        list = list.withAttribute("Fee", scene.fee);
        list = list.withAttribute("Lower tick", int256(nft.lowerTick).toString());
        list = list.withAttribute("Upper tick", int256(nft.upperTick).toString());
        list = list.withAttribute("Amount X", nft.principalX.toString());
        list = list.withAttribute("Amount Y", nft.principalY.toString());

        string memory name = string.concat(scene.base.symbol, "/", scene.quote.symbol, " ", kind, " ", scene.id);
        return Metadata.toUri(name, description, Card.draw(scene), list);
    }
}
