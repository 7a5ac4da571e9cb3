// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {PoolKeys} from "../clamm/collections/PoolKeys.sol";
import {TickMath} from "../clamm/math/TickMath.sol";
import {SQRT_PRICE_ONE} from "../clamm/types/Decimals.sol";
import {MulDiv} from "../common/MulDiv.sol";
import {NATIVE} from "../common/Tokens.sol";
import {PoolKey} from "../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../interfaces/clamm/IClammErrors.sol";
import {IClamm} from "../interfaces/IClamm.sol";
import {IERC7726} from "../interfaces/IERC7726.sol";

/// @title One range pool's mean price, as an ERC-7726 oracle
/// @notice It answers even if nobody trades in the pool any more, and only liquidity over all prices makes the mean
/// dear to move. Never lend against it alone. Unaudited.
contract PoolPriceFeed is IERC7726 {
    /// @dev ERC-7726's name for the native coin.
    address private constant COIN = 0xEeeeeEeeeEeEeeEeEeEeeEEEeeeeEeeeeeeeEEeE;
    uint256 private constant PRICE_ONE = SQRT_PRICE_ONE ** 2;

    IClamm private immutable CLAMM;
    bytes32 private immutable POOL_ID;
    address private immutable TOKEN_X;
    address private immutable TOKEN_Y;
    uint256 private immutable WINDOW;

    /// @notice `base` and `quote` are not the pool's two tokens.
    error UnsupportedPair(address base, address quote);

    /// @notice The pool has a hook, which could stop trading and so freeze the price.
    error HookedPool(address hook);

    /// @param window In seconds, from 1 to the pool's own. One block can rule a window much under 30 minutes.
    constructor(IClamm clamm, PoolKey memory poolKey, uint256 window) {
        bytes32 poolId = PoolKeys.id(poolKey);
        (address hook, , uint256 longest, ) = clamm.getExtensions(poolKey);
        if (hook != address(0)) revert HookedPool(hook);
        if (window == 0 || window > longest) revert IClammErrors.OracleWindowUnavailable(poolId, window);

        CLAMM = clamm;
        POOL_ID = poolId;
        TOKEN_X = poolKey.tokenX == NATIVE ? COIN : poolKey.tokenX;
        TOKEN_Y = poolKey.tokenY;
        WINDOW = window;
    }

    /// @inheritdoc IERC7726
    /// @dev Reverts with `OracleWindowUnavailable` until the pool has recorded a whole window. The tick is
    /// rounded down at each swap and again in the mean, so X is valued up to 0.02% low, and Y up to 0.02% high.
    function getQuote(uint256 baseAmount, address base, address quote) external view returns (uint256) {
        bool xToY = base == TOKEN_X && quote == TOKEN_Y;
        if (!xToY && (base != TOKEN_Y || quote != TOKEN_X)) revert UnsupportedPair(base, quote);

        (int24 meanTick, ) = CLAMM.getMeanTick(POOL_ID, WINDOW);
        uint256 price = TickMath.sqrtPriceAt(meanTick).raw() ** 2;
        return xToY ? MulDiv.down(baseAmount, price, PRICE_ONE) : MulDiv.down(baseAmount, PRICE_ONE, price);
    }
}
