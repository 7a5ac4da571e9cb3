// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {PoolKey} from "./ClammTypes.sol";

/// @notice Limit orders that stay filled.
/// @dev An order is a token that holds liquidity on a range one spacing wide, and earns fees there. The range's far end
/// is its trigger. Once a swap has crossed that, the order is filled, and its worth never changes again. Until then,
/// whatever it has sold is bought back if the price returns. Going down, a swap that ends on the trigger has not
/// crossed it. A swap cannot end in empty space either, so an order needs other liquidity beyond its trigger to fill.
///
/// The open orders of one trigger form a book, which the pool sees as one position of the exchange's. So a swap pays
/// the same to fill one order as a thousand, and can leave the pool with less liquidity and fewer ticks.
interface IClammOrders {
    /// @notice Offers up to `amount` of one token, at `sqrtPrice` or better, and takes it from the caller.
    /// @dev Selling X, the range starts at the first usable tick at or above `sqrtPrice`. Selling Y, it ends at the
    /// last one at or below. The pool's price must not be past that tick, so an order cannot trade at once.
    /// @param xToY Whether it sells X.
    function placeOrder(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        SqrtPrice sqrtPrice,
        address owner
    ) external payable returns (uint256 id);

    /// @notice Cancels an open order or claims a filled one: pays its principal and fees, and burns its token.
    /// @dev For the token's owner, an operator of the owner's, or the address approved for it.
    /// @param minX The least X to be paid, fees included.
    function closeOrder(
        uint256 id,
        TokenAmount minX,
        TokenAmount minY,
        address recipient
    ) external payable returns (uint256 x, uint256 y);
}
