// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FeeTier} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {FeeTierList, FeeTierStatus} from "../State.sol";
import {PERCENTAGE_ONE} from "../types/Decimals.sol";

/// @notice The tiers in which pools may be created.
library FeeTiers {
    uint256 internal constant MAX_ACTIVE = 32;
    uint16 internal constant MAX_TICK_SPACING = 100;

    function add(FeeTierList storage self, FeeTier memory tier) internal {
        if (tier.tickSpacing == 0 || tier.tickSpacing > MAX_TICK_SPACING) {
            revert IClammErrors.InvalidTickSpacing(tier.tickSpacing);
        }
        if (tier.fee.raw() >= PERCENTAGE_ONE) revert IClammErrors.InvalidFee(tier.fee);
        FeeTierStatus status = self.status[tier.fee][tier.tickSpacing];
        if (status == FeeTierStatus.Active) revert IClammErrors.FeeTierAlreadyExist(tier);
        if (self.activeCount == MAX_ACTIVE) revert IClammErrors.FeeTierLimitReached(MAX_ACTIVE);

        if (status == FeeTierStatus.Unknown) self.everAdded.push(tier);
        self.status[tier.fee][tier.tickSpacing] = FeeTierStatus.Active;
        ++self.activeCount;
    }

    function remove(FeeTierList storage self, FeeTier memory tier) internal {
        if (!contains(self, tier)) revert IClammErrors.FeeTierNotFound(tier);
        self.status[tier.fee][tier.tickSpacing] = FeeTierStatus.Removed;
        --self.activeCount;
    }

    function contains(FeeTierList storage self, FeeTier memory tier) internal view returns (bool) {
        return self.status[tier.fee][tier.tickSpacing] == FeeTierStatus.Active;
    }

    function getAll(FeeTierList storage self) internal view returns (FeeTier[] memory tiers) {
        tiers = new FeeTier[](self.activeCount);
        uint256 found = 0;
        for (uint256 i = 0; found < tiers.length; ++i) {
            FeeTier memory tier = self.everAdded[i];
            if (contains(self, tier)) tiers[found++] = tier;
        }
    }
}
