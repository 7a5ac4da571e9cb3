// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Base64} from "solady/src/utils/Base64.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {MetadataReaderLib} from "solady/src/utils/MetadataReaderLib.sol";

// JSON needs double quotes, so the strings that hold it use single ones.
// solhint-disable quotes

/// @notice Writes the ERC-721 metadata of both kinds of position.
library Metadata {
    using LibString for string;

    /// @dev The most bytes of a symbol that are shown, and the most gas that its token may spend on it.
    uint256 private constant SYMBOL_BYTES = 12;
    uint256 private constant SYMBOL_GAS = 100_000;

    /// @dev A stranger chose the symbol, so every character but printable ASCII becomes a question mark.
    function symbolOf(address token) internal view returns (string memory) {
        bytes memory raw = bytes(MetadataReaderLib.readSymbol(token, SYMBOL_BYTES, SYMBOL_GAS));
        bytes memory shown;
        for (uint256 i = 0; i < raw.length; ++i) {
            bool continuesCharacter = raw[i] & 0xc0 == 0x80;
            if (!continuesCharacter) shown = bytes.concat(shown, raw[i] >= " " && raw[i] <= "~" ? raw[i] : bytes1("?"));
        }
        return shown.length == 0 ? "?" : string(shown);
    }

    /// @notice A list of attributes with one more. Start from the empty string. Nothing here is escaped.
    function withAttribute(
        string memory list,
        string memory trait,
        string memory value
    ) internal pure returns (string memory) {
        string memory comma = bytes(list).length == 0 ? "" : ",";
        return string.concat(list, comma, '{"trait_type":"', trait, '","value":"', value, '"}');
    }

    /// @notice An SVG element that shows any text as it is.
    function svgText(
        string memory place,
        string memory colour,
        string memory text
    ) internal pure returns (string memory) {
        return string.concat("<text ", place, " fill='", colour, "'>", text.escapeHTML(), "</text>");
    }

    /// @notice The whole document as a data URI. Only `name` may hold a stranger's text.
    function toUri(
        string memory name,
        string memory description,
        string memory svg,
        string memory attributes
    ) internal pure returns (string memory) {
        string memory json = string.concat(
            '{"name":"',
            name.escapeJSON(),
            '","description":"',
            description,
            ' Any token can copy a symbol, so check the addresses.","image":"',
            _dataUri("image/svg+xml", svg),
            '","attributes":[',
            attributes,
            "]}"
        );
        return _dataUri("application/json", json);
    }

    function _dataUri(string memory mediaType, string memory content) private pure returns (string memory) {
        return string.concat("data:", mediaType, ";base64,", Base64.encode(bytes(content)));
    }
}
