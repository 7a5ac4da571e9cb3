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

    function add(FeeTierList storage self, FeeTier memory tier, bool timed) internal {
        checkSpacing(tier.tickSpacing);
        if (tier.fee.raw() >= PERCENTAGE_ONE) revert IClammErrors.InvalidFee(tier.fee);
        FeeTierStatus status = _statusOf(self, tier);
        if (_isActive(status)) revert IClammErrors.FeeTierAlreadyExist(tier);
        if (self.activeCount == MAX_ACTIVE) revert IClammErrors.FeeTierLimitReached(MAX_ACTIVE);

        if (status == FeeTierStatus.Unknown) self.everAdded.push(tier);
        self.status[tier.fee][tier.tickSpacing] = timed ? FeeTierStatus.Active : FeeTierStatus.ActiveUntimed;
        ++self.activeCount;
    }

    function remove(FeeTierList storage self, FeeTier memory tier) internal {
        checkActive(self, tier);
        self.status[tier.fee][tier.tickSpacing] = FeeTierStatus.Removed;
        --self.activeCount;
    }

    function contains(FeeTierList storage self, FeeTier memory tier) internal view returns (bool) {
        return _isActive(_statusOf(self, tier));
    }

    function containsUntimed(FeeTierList storage self, FeeTier memory tier) internal view returns (bool) {
        return _statusOf(self, tier) == FeeTierStatus.ActiveUntimed;
    }

    /// @notice Refuses a tier that is not active, and tells whether its new pools keep time.
    function checkActive(FeeTierList storage self, FeeTier memory tier) internal view returns (bool timed) {
        FeeTierStatus status = _statusOf(self, tier);
        if (!_isActive(status)) revert IClammErrors.FeeTierNotFound(tier);
        return status == FeeTierStatus.Active;
    }

    function getAll(FeeTierList storage self) internal view returns (FeeTier[] memory tiers) {
        tiers = new FeeTier[](self.activeCount);
        uint256 found = 0;
        for (uint256 i = 0; found < tiers.length; ++i) {
            FeeTier memory tier = self.everAdded[i];
            if (contains(self, tier)) tiers[found++] = tier;
        }
    }

    function checkSpacing(uint16 spacing) internal pure {
        if (spacing == 0 || spacing > MAX_TICK_SPACING) revert IClammErrors.InvalidTickSpacing(spacing);
    }

    function _statusOf(FeeTierList storage self, FeeTier memory tier) private view returns (FeeTierStatus) {
        return self.status[tier.fee][tier.tickSpacing];
    }

    function _isActive(FeeTierStatus status) private pure returns (bool) {
        return status == FeeTierStatus.Active || status == FeeTierStatus.ActiveUntimed;
    }
}
