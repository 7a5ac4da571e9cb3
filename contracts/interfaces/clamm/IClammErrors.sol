// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Liquidity, Percentage, SqrtPrice, TokenAmount} from "../../clamm/types/Decimals.sol";
import {ICallErrors} from "../ICallErrors.sol";
import {ITokenErrors} from "../ITokenErrors.sol";
import {FeeTier, NftKind, PoolKey} from "./ClammTypes.sol";

/// @notice Every error of the range pools.
interface IClammErrors is ICallErrors, ITokenErrors {
    // Administration

    /// @notice Only the admin may do this.
    error NotAdmin(address caller, address admin);

    /// @notice The admin's role has not been offered to the caller. `pendingAdmin` is zero if it is not on offer.
    error NotPendingAdmin(address caller, address pendingAdmin);

    /// @notice The admin cannot be address zero or the exchange itself.
    error InvalidAdmin(address admin);

    /// @notice Only the pool's fee receiver may withdraw its protocol fees.
    error NotFeeReceiver(address caller, address feeReceiver);

    /// @notice The deployment is immutable, or `implementation` is not one that a proxy can be upgraded to, or it is
    /// of an earlier generation.
    error SetCodeHashError(address implementation);

    /// @notice A module's generation is not that of the other modules or, in an upgradeable exchange, that of its code.
    error WrongGeneration(address module);

    /// @notice The protocol's share is above 100%.
    error InvalidProtocolFee(Percentage protocolFee);

    /// @notice A tier's fee is 100% or more, or a hooked pool's cap is above 10%.
    error InvalidFee(Percentage fee);

    /// @notice A tier's spacing is outside 1 to 100.
    error InvalidTickSpacing(uint16 tickSpacing);

    /// @notice The tier is already active.
    error FeeTierAlreadyExist(FeeTier feeTier);

    /// @notice The tier is not active.
    error FeeTierNotFound(FeeTier feeTier);

    /// @notice `limit` tiers are active already.
    error FeeTierLimitReached(uint256 limit);

    // Pools and ticks

    /// @notice A pair needs two different tokens.
    error TokensAreSame(address token);

    /// @notice The pair already has a pool in this tier.
    error PoolAlreadyExist(PoolKey poolKey);

    /// @notice No pool has this key. In a key, `tokenX` is the lower address.
    error PoolNotFound(PoolKey poolKey);

    /// @notice A pool's first tick is off the spacing or out of bounds.
    error InvalidInitTick(int24 initTick, uint16 tickSpacing);

    /// @notice A pool's first price does not lie between `initTick` and the next usable tick.
    error InvalidInitSqrtPrice(SqrtPrice initSqrtPrice, int24 initTick);

    /// @notice The tick is outside -665,455 to 665,455.
    error TickOutOfBounds(int24 index);

    /// @notice No position ends on this tick.
    error TickNotFound(int24 index);

    /// @notice The pool is untimed, so it has no seconds to record.
    error ClockNotStarted(bytes32 poolId);

    // Positions

    /// @notice The range is reversed or empty, or one of its ends is off the spacing or out of bounds.
    error InvalidTickIndexOrTickSpacing(int24 lowerTick, int24 upperTick, uint16 tickSpacing);

    /// @notice Tick `index` has no room for a position of this liquidity.
    error InvalidTickLiquidity(int24 index, Liquidity liquidity);

    /// @notice A deposit buys no liquidity, or a withdrawal leaves none. `removePosition` takes all of it out.
    error ZeroLiquidity();

    /// @notice At the pool's price the range takes this token, and the deposit's maximum of it is zero.
    error TokenNotOffered(address token);

    /// @notice The change of liquidity is zero.
    error LiquidityChangeZero();

    /// @notice The position holds less liquidity than was asked for.
    error InsufficientLiquidity(Liquidity requested, Liquidity available);

    /// @notice The owner's list has nothing at this index.
    error PositionNotFound(address owner, uint256 index);

    /// @notice The position at this index is not the one that the caller expected.
    error PositionMismatch(uint256 index, uint256 expectedId, uint256 foundId);

    /// @notice The caller's credit is less than was asked for.
    error InsufficientCredit(address token, uint256 requested, uint256 available);

    // Position tokens. All but the first are ERC-6093's.

    /// @notice The function is for positions and the token is an order, or the other way round.
    error WrongNftKind(uint256 id, NftKind kind);

    /// @notice No token has this id. It may have been closed, or be that of a listed position.
    error ERC721NonexistentToken(uint256 tokenId);

    /// @notice The caller is not the token's owner, an operator of the owner's, or approved for it.
    error ERC721InsufficientApproval(address operator, uint256 tokenId);

    /// @notice The token is not held by the account from which it was to be sent.
    error ERC721IncorrectOwner(address sender, uint256 tokenId, address owner);

    /// @notice The contract did not accept the token.
    error ERC721InvalidReceiver(address receiver);

    /// @notice Only a token's owner, or an operator of the owner's, may approve an address for it.
    error ERC721InvalidApprover(address approver);

    /// @notice Address zero cannot be an operator.
    error ERC721InvalidOperator(address operator);

    /// @notice Address zero has no balance.
    error ERC721InvalidOwner(address owner);

    // Orders

    /// @notice An order's price is beyond the last usable tick, or so near it that no swap could cross its trigger.
    error InvalidOrderPrice(SqrtPrice sqrtPrice);

    // The oracle

    /// @notice A window must be from 1,800 to 604,800 seconds, in whole minutes.
    error InvalidOracleWindow(uint256 window);

    /// @notice The window is zero, is longer than the pool's, or reaches back past what its oracle has recorded.
    error OracleWindowUnavailable(bytes32 poolId, uint256 window);

    // Hooks

    /// @notice The pool's hook reverted, gave too short an answer, or did not allow a deposit. `reason` is the first
    /// 256 bytes of what it gave back.
    error HookRefused(address hook, bytes reason);

    /// @notice Every number that a hook can have has been given out.
    error HookLimitReached();

    // Swaps

    /// @notice The amount is zero, or the change of liquidity is too small to move any principal.
    error AmountIsZero();

    /// @notice A total does not fit the 128 bits of a `TokenAmount`.
    error AmountOverflow(uint256 amount);

    /// @notice The limit is not strictly beyond the price in the swap's direction.
    error WrongLimit(SqrtPrice sqrtPrice, SqrtPrice limit);

    /// @notice A swap reached its limit with something left to trade, or a pool's price is past one of the caller's.
    error PriceLimitReached(SqrtPrice sqrtPrice, SqrtPrice limit);

    /// @notice A swap ran out of liquidity and reached the last usable tick, which `value` names. From
    /// `getLiquidityTicks`, `value` is the number of ticks asked for, and more than one call returns.
    error TickLimitReached(int256 value);

    /// @notice The swap, or the order's fill, would pay out nothing.
    error NoGainSwap(uint256 amountIn);

    /// @notice The route, or the withdrawal, delivers less than the caller's minimum.
    error AmountUnderMinimumAmountOut(TokenAmount amountOut, TokenAmount minimum);

    /// @notice The route costs more than the caller's maximum.
    error AmountOverMaximumAmountIn(TokenAmount amountIn, TokenAmount maximum);

    /// @notice Slippage is above 100%.
    error InvalidSlippage(Percentage slippage);

    /// @notice A route has no hops, or more than `limit`.
    error InvalidRouteLength(uint256 length, uint256 limit);

    /// @notice This hop, counted from zero, does not take the token that the one before it gives.
    error RouteNotConnected(uint256 hop, address tokenGiven, address tokenTaken);

    /// @notice This hop, counted from zero, uses a pool that the route has used already.
    error RouteRepeatsPool(uint256 hop, bytes32 poolId);

    // Tabs

    /// @notice A tab cannot be opened inside another.
    error TabAlreadyOpen(address holder);

    /// @notice Only the holder of the open tab may do this.
    error NoTab(address caller);

    /// @notice The tab's balance in a token, which is negative for a debt, is under what `checkTab` was given.
    error TabUnderMinimum(address token, int256 balance, int256 least);

    // Calls and payments

    /// @notice The token did not turn `amount` into as much native coin, or it took from the exchange's own holding.
    error UnwrapFailed(address token, uint256 amount, bytes reason);

    /// @notice A batch cannot hold another batch, or a call that hands control to foreign code, such as `flash`.
    error NestedBatch();

    /// @notice This step, counted from zero, failed without a reason: it is malformed, ran out of gas, or is a view
    /// in a batch that carries coin.
    error BatchStepFailed(uint256 step);

    /// @notice The exchange has no function with this selector.
    error UnknownFunction(bytes4 selector);
}
