// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {DynamicArrayLib} from "solady/src/utils/DynamicArrayLib.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";

/// @notice Gathers numbers, and packs them as `ISurvey` describes.
library Records {
    using DynamicArrayLib for DynamicArrayLib.DynamicArray;

    /// @dev The least number that takes more than a byte.
    uint256 private constant LONG = 224;

    /// @notice Starts a record, and gives the place to close it with.
    function open(DynamicArrayLib.DynamicArray memory numbers) internal pure returns (uint256 place) {
        place = numbers.length();
        numbers.p(uint256(0));
    }

    function close(DynamicArrayLib.DynamicArray memory numbers, uint256 place) internal pure {
        numbers.set(place, numbers.length() - place - 1);
    }

    function signed(bool isNegative, uint256 size) internal pure returns (uint256) {
        return isNegative && size != 0 ? 2 * size - 1 : 2 * size;
    }

    function pack(DynamicArrayLib.DynamicArray memory numbers) internal pure returns (bytes memory packed) {
        uint256[] memory values = numbers.data;
        // Each number is written as a whole word, so this has room for the longest.
        packed = new bytes(33 * values.length);
        uint256 length = 0;
        for (uint256 i = 0; i < values.length; ++i) {
            uint256 value = values[i];
            uint256 size = value < LONG ? 0 : Math.log256(value) + 1;
            uint256 head = size == 0 ? value : LONG - 1 + size;
            // Solidity would write the bytes one by one.
            // solhint-disable-next-line no-inline-assembly
            assembly ("memory-safe") {
                let end := add(add(packed, 0x20), length)
                mstore8(end, head)
                mstore(add(end, 1), shl(sub(256, mul(8, size)), value))
            }
            length += 1 + size;
        }
        // Solidity cannot shorten an array in memory.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            mstore(packed, length)
        }
    }
}
