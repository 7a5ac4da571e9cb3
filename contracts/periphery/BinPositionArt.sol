// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LibString} from "solady/src/utils/LibString.sol";
import {PoolClones} from "../bins/PoolClones.sol";
import {Settings} from "../bins/types/Settings.sol";
import {Metadata} from "../common/Metadata.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IBinPositionArt} from "../interfaces/periphery/IBinPositionArt.sol";
import {BinPosition} from "../interfaces/periphery/PeripheryTypes.sol";
import {BinChart} from "./positions/BinChart.sol";

/// @title The metadata of bin positions
/// @notice It is a contract of its own because `BinPositions` has no room for it.
contract BinPositionArt is IBinPositionArt {
    using LibString for *;
    using Metadata for string;

    function describe(uint256 tokenId, BinPosition calldata position) external view returns (string memory) {
        Settings memory settings;
        PoolClones.readSettings(position.pool, settings);
        (address tokenA, address tokenB) = (settings.sideA.token(), settings.sideB.token());
        (string memory symbolA, string memory symbolB) = (Metadata.symbolOf(tokenA), Metadata.symbolOf(tokenB));
        int32 activeTick = IBinPool(position.pool).getState().activeTick;

        string memory name = string.concat(symbolA, "/", symbolB, " bins #", tokenId.toString());
        string memory chart = BinChart.draw(position.bins, settings, activeTick, symbolA, symbolB);
        string memory list;
        list = list.withAttribute("Pool", position.pool.toHexStringChecksummed());
        list = list.withAttribute("Token A", tokenA.toHexStringChecksummed());
        list = list.withAttribute("Token B", tokenB.toHexStringChecksummed());
        list = list.withAttribute("Amount A", position.amountA.toString());
        list = list.withAttribute("Amount B", position.amountB.toString());
        list = list.withAttribute("Bins", position.bins.length.toString());
        return Metadata.toUri(name, "Liquidity in a Tickwork bin pool.", chart, list);
    }
}
