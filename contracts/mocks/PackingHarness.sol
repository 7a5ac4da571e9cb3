// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Leg, Legs} from "../clamm/types/Leg.sol";
import {Size, Sizes} from "../clamm/types/Size.sol";
import {Start, Starts} from "../clamm/types/Start.sol";
import {FeeTier} from "../interfaces/clamm/ClammTypes.sol";

/// @notice Packs the words of `swapOne` as a contract that calls it would.
contract PackingHarness {
    function pack(
        address tokenIn,
        uint40 deadline,
        bool exactOutput,
        uint128 amount,
        uint128 limit,
        address tokenOut,
        FeeTier calldata tier
    ) external pure returns (Start, Size, Leg) {
        return (
            Starts.pack(tokenIn, deadline, exactOutput),
            Sizes.pack(amount, limit),
            Legs.pack(tokenOut, tier.fee, tier.tickSpacing)
        );
    }
}
