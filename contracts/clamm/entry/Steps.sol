// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";

/// @notice The steps of a batch, netted or not.
library Steps {
    /// @notice Runs each as a call of the caller's own to the exchange.
    function run(bytes[] calldata calls) internal returns (bytes[] memory results) {
        results = new bytes[](calls.length);
        for (uint256 i = 0; i < calls.length; ++i) {
            if (!LowLevelCall.delegatecallNoReturn(address(this), calls[i])) {
                if (LowLevelCall.returnDataSize() != 0) LowLevelCall.bubbleRevert();
                revert IClammErrors.BatchStepFailed(i);
            }
            results[i] = LowLevelCall.returnData();
        }
    }
}
