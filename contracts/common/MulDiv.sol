// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {SafeCast} from "@openzeppelin/contracts/utils/math/SafeCast.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";

/// @notice a * b / divisor, exact however large the product. The caller must know that the divisor is not zero.
/// @dev Most products fit a word, and then need none of the 512-bit arithmetic.
library MulDiv {
    function down(uint256 a, uint256 b, uint256 divisor) internal pure returns (uint256) {
        uint256 product = Math.rawMul(a, b);
        if (Math.rawDiv(product, a) != b) return Math.fullMulDiv(a, b, divisor);
        return Math.rawDiv(product, divisor);
    }

    function up(uint256 a, uint256 b, uint256 divisor) internal pure returns (uint256) {
        uint256 product = Math.rawMul(a, b);
        if (Math.rawDiv(product, a) != b) return Math.fullMulDivUp(a, b, divisor);
        // Cannot overflow: a quotient that leaves a remainder is below the product.
        unchecked {
            return Math.rawDiv(product, divisor) + SafeCast.toUint(Math.rawMod(product, divisor) != 0);
        }
    }
}
