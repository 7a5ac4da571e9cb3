// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Leg, Legs} from "../clamm/types/Leg.sol";
import {Size, Sizes} from "../clamm/types/Size.sol";
import {Start, Starts} from "../clamm/types/Start.sol";
import {FeeTier} from "../interfaces/clamm/ClammTypes.sol";
import {BinLeg, BinLegs} from "../periphery/routing/BinLeg.sol";

/// @notice Packs the words of `swapOne` and `sellInBins`, as a contract that calls them would.
contract PackingHarness {
    /// @dev The bin leg takes its three fields from the first three arguments.
    function pack(
        address tokenIn,
        uint40 deadline,
        bool exactOutput,
        uint128 amount,
        uint128 limit,
        address tokenOut,
        FeeTier calldata tier
    ) external pure returns (Start, Size, Leg, BinLeg) {
        return (
            Starts.pack(tokenIn, deadline, exactOutput),
            Sizes.pack(amount, limit),
            Legs.pack(tokenOut, tier.fee, tier.tickSpacing),
            BinLegs.pack(tokenIn, exactOutput, deadline)
        );
    }
}
