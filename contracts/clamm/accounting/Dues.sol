// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Tabs} from "../collections/Tabs.sol";
import {Amounts} from "../math/Amounts.sol";
import {TokenAmount} from "../types/Decimals.sol";

/// @notice The payments that end a change to a position, in its pool's two tokens.
library Dues {
    using Amounts for uint256;

    function collect(PoolKey memory key, uint256 x, uint256 y) internal {
        Tabs.collect(key.tokenX, x.toTokenAmount().raw());
        Tabs.collect(key.tokenY, y.toTokenAmount().raw());
    }

    function pay(PoolKey memory key, uint256 x, uint256 y, address recipient) internal {
        Tabs.pay(key.tokenX, recipient, x);
        Tabs.pay(key.tokenY, recipient, y);
    }

    /// @notice Sets a cost against proceeds in one token, so that only the difference moves: from the caller, or to
    /// `recipient`.
    function net(address token, uint256 cost, uint256 proceeds, address recipient) internal {
        if (cost > proceeds) Tabs.collect(token, (cost - proceeds).toTokenAmount().raw());
        else Tabs.pay(token, recipient, (proceeds - cost).toTokenAmount().raw());
    }

    function checkMinimum(uint256 amount, TokenAmount minimum) internal pure {
        if (amount < minimum.raw()) revert IClammErrors.AmountUnderMinimumAmountOut(amount.toTokenAmount(), minimum);
    }
}
