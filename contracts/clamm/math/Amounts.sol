// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {TokenAmount} from "../types/Decimals.sol";

/// @notice Narrows 256-bit sums to the ABI's token amounts.
library Amounts {
    function toTokenAmount(uint256 amount) internal pure returns (TokenAmount) {
        if (amount > type(uint128).max) revert IClammErrors.AmountOverflow(amount);
        return TokenAmount.wrap(uint128(amount));
    }

    /// @notice For a budget, which may be cut, and for views of lists, which one position in a token of unsupported
    /// supply must not break.
    function toTokenAmountCapped(uint256 amount) internal pure returns (TokenAmount) {
        return TokenAmount.wrap(amount > type(uint128).max ? type(uint128).max : uint128(amount));
    }
}
