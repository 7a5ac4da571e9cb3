// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {IClammEvents} from "../../interfaces/clamm/IClammEvents.sol";
import {ClammState} from "../State.sol";

/// @notice Tokens that have left a pool but not the exchange: they would not move, or their owner will trade again.
library Credits {
    function addCredit(ClammState storage state, address owner, address token, uint256 amount) internal {
        if (amount == 0) return;
        state.credits[owner][token] += amount;
        emit IClammEvents.CreditAdded(owner, token, amount);
    }

    function spendCredit(ClammState storage state, address owner, address token, uint256 amount) internal {
        uint256 credit = state.credits[owner][token];
        if (amount > credit) revert IClammErrors.InsufficientCredit(token, amount, credit);
        state.credits[owner][token] = credit - amount;
    }
}
