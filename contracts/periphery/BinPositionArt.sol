// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Base64} from "solady/src/utils/Base64.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {MetadataReaderLib} from "solady/src/utils/MetadataReaderLib.sol";
import {PoolClones} from "../bins/PoolClones.sol";
import {Settings} from "../bins/types/Settings.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IBinPositionArt} from "../interfaces/periphery/IBinPositionArt.sol";
import {BinPosition} from "../interfaces/periphery/PeripheryTypes.sol";
import {BinChart} from "./positions/BinChart.sol";

// JSON needs double quotes, so the strings that hold it use single ones.
// solhint-disable quotes

/// @title The metadata of bin positions
/// @notice It is a contract of its own because `BinPositions` has no room for it.
contract BinPositionArt is IBinPositionArt {
    using LibString for *;

    /// @dev The most bytes of a symbol that are shown, and the most gas that its token may spend on it.
    uint256 private constant SYMBOL_BYTES = 12;
    uint256 private constant SYMBOL_GAS = 100_000;

    function describe(uint256 tokenId, BinPosition calldata position) external view returns (string memory) {
        Settings memory settings;
        PoolClones.readSettings(position.pool, settings);
        (address tokenA, address tokenB) = (settings.sideA.token(), settings.sideB.token());
        (string memory symbolA, string memory symbolB) = (_symbolOf(tokenA), _symbolOf(tokenB));
        int32 activeTick = IBinPool(position.pool).getState().activeTick;

        string memory name = string.concat(symbolA, "/", symbolB, " bins #", tokenId.toString());
        string memory chart = BinChart.draw(position.bins, settings, activeTick, symbolA, symbolB);
        string memory attributes = string.concat(
            _attribute("Pool", position.pool.toHexStringChecksummed(), ","),
            _attribute("Token A", tokenA.toHexStringChecksummed(), ","),
            _attribute("Token B", tokenB.toHexStringChecksummed(), ","),
            _attribute("Amount A", position.amountA.toString(), ","),
            _attribute("Amount B", position.amountB.toString(), ","),
            _attribute("Bins", position.bins.length.toString(), "")
        );
        string memory json = string.concat(
            '{"name":"',
            name.escapeJSON(),
            '","description":"Liquidity in a Tickwork bin pool. Any token can copy a symbol, so check the addresses.",',
            '"image":"',
            _dataUri("image/svg+xml", chart),
            '","attributes":[',
            attributes,
            "]}"
        );
        return _dataUri("application/json", json);
    }

    /// @dev A stranger chose the symbol, so every character but printable ASCII becomes a question mark.
    function _symbolOf(address token) private view returns (string memory) {
        bytes memory raw = bytes(MetadataReaderLib.readSymbol(token, SYMBOL_BYTES, SYMBOL_GAS));
        bytes memory shown;
        for (uint256 i = 0; i < raw.length; ++i) {
            bool continuesCharacter = raw[i] & 0xc0 == 0x80;
            if (!continuesCharacter) shown = bytes.concat(shown, raw[i] >= " " && raw[i] <= "~" ? raw[i] : bytes1("?"));
        }
        return shown.length == 0 ? "?" : string(shown);
    }

    function _attribute(
        string memory trait,
        string memory value,
        string memory end
    ) private pure returns (string memory) {
        return string.concat('{"trait_type":"', trait, '","value":"', value, '"}', end);
    }

    function _dataUri(string memory mediaType, string memory content) private pure returns (string memory) {
        return string.concat("data:", mediaType, ";base64,", Base64.encode(bytes(content)));
    }
}
