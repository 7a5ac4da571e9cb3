// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Liquidity, Percentage, SecondsPerLiquidity, SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {FeeTier, PoolKey} from "./ClammTypes.sol";

/// @notice Every event of the range pools. Replayed in order, they give every pool and every owner's list.
/// @dev In the events of positions, the exchange itself owns those that are tokens, and each book of orders.
/// A book's events show no fees. Its `PositionRemoved` is a fill, unless a cancellation's `OrderClosed` is next.
interface IClammEvents {
    /// @notice The admin changed, and any offer of the role ended. At deployment, `previousAdmin` is zero.
    event AdminTransferred(address indexed previousAdmin, address indexed newAdmin);

    /// @notice The admin's role was offered, in place of any earlier offer. Zero means that it is no longer on offer.
    event AdminOffered(address indexed admin, address indexed pendingAdmin);

    /// @notice The protocol's share changed, for new pools and for each old one from its next `PoolSettled`.
    event ProtocolFeeChanged(Percentage protocolFee);

    /// @notice The default fee receiver was set, or cleared if zero.
    event DefaultFeeReceiverChanged(address indexed feeReceiver);

    /// @notice A pool's own fee receiver was set, or cleared if zero.
    event FeeReceiverChanged(bytes32 indexed poolId, address indexed feeReceiver);

    /// @notice A pool settled its fees, and paid or credited the protocol's share.
    event ProtocolFeeWithdrawn(bytes32 indexed poolId, address indexed feeReceiver, uint256 amountX, uint256 amountY);

    /// @notice Pools can now be created in this tier. `isUntimedFeeTier` tells whether they will keep time.
    event FeeTierAdded(FeeTier feeTier);

    /// @notice Pools can no longer be created in this tier.
    event FeeTierRemoved(FeeTier feeTier);

    /// @notice A pool was created.
    event PoolCreated(
        bytes32 indexed poolId,
        address indexed account,
        PoolKey poolKey,
        SqrtPrice sqrtPrice,
        int24 tick,
        Percentage protocolFee
    );

    /// @notice The pool that has just been created has a hook.
    event HookAttached(bytes32 indexed poolId, address indexed hook);

    /// @notice An untimed pool began to count seconds per liquidity.
    event ClockStarted(bytes32 indexed poolId);

    /// @notice A pool's oracle was started, or its window lengthened.
    event OracleExtended(bytes32 indexed poolId, address indexed account, uint256 window);

    /// @notice A pool settled its fees. `protocolFee` is its share from here on.
    event PoolSettled(bytes32 indexed poolId, address indexed account, Percentage protocolFee);

    /// @notice A position was appended to its owner's list.
    event PositionCreated(
        bytes32 indexed poolId,
        address indexed owner,
        uint256 indexed id,
        int24 lowerTick,
        int24 upperTick,
        Liquidity liquidity,
        uint256 principalX,
        uint256 principalY
    );

    /// @notice A position grew or shrank. The principal came in if `added` and went out if not; the fees went out.
    event LiquidityChanged(
        bytes32 indexed poolId,
        address indexed owner,
        uint256 indexed id,
        Liquidity deltaLiquidity,
        bool added,
        uint256 principalX,
        uint256 principalY,
        uint256 feeX,
        uint256 feeY
    );

    /// @notice A position's fees were paid.
    event FeeClaimed(bytes32 indexed poolId, address indexed owner, uint256 indexed id, uint256 feeX, uint256 feeY);

    /// @notice A position was closed, and the owner's last one took its place in the list.
    event PositionRemoved(
        bytes32 indexed poolId,
        address indexed owner,
        uint256 indexed id,
        Liquidity liquidity,
        uint256 principalX,
        uint256 principalY,
        uint256 feeX,
        uint256 feeY
    );

    /// @notice A position left one list, as on removal, and was appended to another.
    event PositionTransferred(bytes32 indexed poolId, address indexed owner, address indexed receiver, uint256 id);

    /// @notice A position's `secondsPerLiquidityInside` was overwritten.
    event PositionSecondsUpdated(
        bytes32 indexed poolId,
        address indexed owner,
        uint256 indexed id,
        SecondsPerLiquidity secondsPerLiquidityInside
    );

    /// @notice An order joined its book, on the range that starts at `lowerTick`. `amount` is what it cost.
    event OrderPlaced(
        bytes32 indexed poolId,
        address indexed owner,
        uint256 indexed id,
        uint256 bookId,
        bool xToY,
        int24 lowerTick,
        Liquidity liquidity,
        uint256 amount
    );

    /// @notice An order was claimed if `filled`, and otherwise cancelled.
    event OrderClosed(
        bytes32 indexed poolId,
        address indexed owner,
        uint256 indexed id,
        bool filled,
        uint256 principalX,
        uint256 principalY,
        uint256 feeX,
        uint256 feeY
    );

    /// @notice A position token changed hands. It comes from zero when it is minted, and goes there when it is burnt.
    event Transfer(address indexed from, address indexed to, uint256 indexed tokenId);

    /// @notice An address may handle one token until its next transfer, in place of any approved before.
    event Approval(address indexed owner, address indexed approved, uint256 indexed tokenId);

    /// @notice An operator may, or may no longer, handle all of an owner's tokens.
    event ApprovalForAll(address indexed owner, address indexed operator, bool approved);

    /// @notice A payment stayed in the exchange, for its owner to take later.
    event CreditAdded(address indexed owner, address indexed token, uint256 amount);

    /// @notice Credit was paid out.
    event CreditWithdrawn(address indexed owner, address indexed token, address indexed recipient, uint256 amount);

    /// @notice Tokens were lent, to be paid for when the holder's tab is settled.
    event Borrowed(address indexed holder, address indexed token, address indexed recipient, uint256 amount);

    /// @notice The ticks that the next `Swap` or `HookedSwap` crossed, in order. Left out if there are none.
    event TicksCrossed(bytes32 indexed poolId, address indexed account, int24[] ticks);

    /// @notice A swap, or one hop of a route. `account` pays, and `amountIn` includes `fee`.
    event Swap(
        bytes32 indexed poolId,
        address indexed account,
        bool xToY,
        TokenAmount amountIn,
        TokenAmount amountOut,
        TokenAmount fee,
        SqrtPrice startSqrtPrice,
        SqrtPrice targetSqrtPrice
    );

    /// @notice What a hooked pool logs in place of `Swap`, whose readers would take the key's fee for the rate.
    event HookedSwap(
        bytes32 indexed poolId,
        address indexed account,
        bool xToY,
        TokenAmount amountIn,
        TokenAmount amountOut,
        TokenAmount fee,
        SqrtPrice startSqrtPrice,
        SqrtPrice targetSqrtPrice,
        Percentage feeRate
    );

    /// @notice An account's wrapped coin was unwrapped and sent back to it.
    event NativeUnwrapped(address indexed account, address indexed wrappedToken, uint256 amount);
}
