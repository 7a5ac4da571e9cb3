// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../../common/Tokens.sol";
import {Nft, NftKind, PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammOrders} from "../../interfaces/clamm/IClammOrders.sol";
import {Books} from "../accounting/Books.sol";
import {Change} from "../accounting/Change.sol";
import {Dues} from "../accounting/Dues.sol";
import {Holdings} from "../accounting/Holdings.sol";
import {Orders} from "../accounting/Orders.sol";
import {ClammBase} from "../ClammBase.sol";
import {Nfts} from "../collections/Nfts.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {Pools} from "../collections/Pools.sol";
import {Generation} from "../Generation.sol";
import {ClammState, NftState, PoolState, PositionState} from "../State.sol";
import {Liquidity, SqrtPrice, TokenAmount} from "../types/Decimals.sol";
import {Reports} from "../views/Reports.sol";

/// @notice The entry points for limit orders.
/// @dev Runs on the exchange's storage. Called directly it has no pools, and so never an order.
contract OrdersModule is ClammBase, Generation, IClammOrders {
    using Nfts for ClammState;

    /// @inheritdoc IClammOrders
    function placeOrder(
        PoolKey calldata poolKey,
        bool xToY,
        TokenAmount amount,
        SqrtPrice sqrtPrice,
        address owner
    ) external payable locked returns (uint256 id) {
        if (amount.raw() == 0) revert AmountIsZero();
        Tokens.checkRecipient(owner);
        (bytes32 poolId, PoolState storage pool) = Pools.getPool(_state, poolKey);
        (int24 lower, int24 upper) = Orders.rangeAt(sqrtPrice, poolKey.feeTier.tickSpacing, xToY);
        Liquidity liquidity = Orders.size(pool, lower, upper, xToY, amount.raw());

        PositionState memory order;
        order.place = Holdings.newPlace(pool, lower, upper);
        Change memory change;
        change.begin(poolKey, poolId, owner);
        uint32 round = Books.add(pool, change, order, xToY, liquidity);
        _logPlaced(change, order, xToY);
        id = _state.mintNft(owner, order, xToY ? NftKind.SellsX : NftKind.SellsY, round);

        Dues.collect(change.key, change.principalX, change.principalY);
    }

    /// @inheritdoc IClammOrders
    /// @dev It pays what `getNft` shows, by the same code.
    function closeOrder(
        uint256 id,
        TokenAmount minX,
        TokenAmount minY,
        address recipient
    ) external payable locked returns (uint256 x, uint256 y) {
        Tokens.checkRecipient(recipient);
        NftState storage nft = _state.getAllowedNft(id);
        if (nft.kind == NftKind.Position) revert WrongNftKind(id, nft.kind);
        Nft memory order;
        PoolState storage pool = Reports.fillNft(order, _state, id);
        (x, y) = (order.principalX + order.feeX, order.principalY + order.feeY);
        Dues.checkMinimum(x, minX);
        Dues.checkMinimum(y, minY);

        bytes32 poolId = PoolKeys.id(order.poolKey);
        if (!order.filled) {
            Change memory change;
            (change.key, change.poolId, change.holder) = (order.poolKey, poolId, order.owner);
            Books.remove(pool, change, nft.position.place, order.kind == NftKind.SellsX, order.liquidity);
        }
        _logClosed(poolId, order);
        _state.burnNft(id);

        Dues.pay(order.poolKey, x, y, recipient);
    }

    /// @dev An order costs only the token that it sells, so one of the two principals is zero.
    function _logPlaced(Change memory change, PositionState memory order, bool xToY) private {
        (int24 lower, ) = order.place.ticks();
        emit OrderPlaced(
            change.poolId,
            change.holder,
            order.place.id(),
            change.position.place.id(),
            xToY,
            lower,
            Liquidity.wrap(order.liquidity),
            change.principalX + change.principalY
        );
    }

    function _logClosed(bytes32 poolId, Nft memory order) private {
        emit OrderClosed(
            poolId,
            order.owner,
            order.id,
            order.filled,
            order.principalX,
            order.principalY,
            order.feeX,
            order.feeY
        );
    }
}
