// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Pair} from "../../bins/types/Pair.sol";

// The kinds of bin. A pool's `kinds` has bit k set if it allows kind k.
uint8 constant KIND_STATIC = 0;
uint8 constant KIND_RIGHT = 1;
uint8 constant KIND_LEFT = 2;
uint8 constant KIND_BOTH = 3;

/// @notice An order.
/// @param amount What the caller receives if `exactOutput`; otherwise what the caller pays, fee included. Below 2^128.
/// @param tokenAIn True to pay A, which raises the tick.
/// @param tickLimit The last tick that may trade. For none, pass int32's maximum when paying A, else its minimum.
struct SwapParams {
    uint256 amount;
    bool tokenAIn;
    bool exactOutput;
    int32 tickLimit;
}

/// @notice A deposit into the bins of one kind.
/// @param ticks In strictly ascending order.
/// @param amounts The bin shares to buy in each tick. They are neither tokens nor liquidity.
struct AddLiquidityParams {
    uint8 kind;
    int32[] ticks;
    uint128[] amounts;
}

/// @notice A withdrawal.
/// @param amounts The shares to sell of each bin.
struct RemoveLiquidityParams {
    uint32[] binIds;
    uint128[] amounts;
}

/// @notice A pool as its last operation left it.
/// @param reserveA What the pool must hold, in the token's own units. It includes the protocol's fees.
/// @param lastTwaD8 The time-weighted average at `lastTimestamp`, in ticks with 8 decimals.
/// @param lastLogPriceD8 Where the last swap left the price, in the same units.
/// @param isLocked True during a callback or a token's hook, when the payment that the rest assumes may be outstanding.
/// @param binCounter The highest bin id.
/// @param protocolFeeRatioD3 The protocol's share of swap fees, in thousandths.
struct State {
    uint128 reserveA;
    uint128 reserveB;
    int64 lastTwaD8;
    int64 lastLogPriceD8;
    uint40 lastTimestamp;
    int32 activeTick;
    bool isLocked;
    uint32 binCounter;
    uint8 protocolFeeRatioD3;
}

/// @notice One tick. Its reserves have 18 decimals, whatever the tokens have.
/// @param totalSupply The tick shares that its bins hold between them.
/// @param binIdsByTick Its bin of each kind, or zero.
struct TickState {
    uint128 reserveA;
    uint128 reserveB;
    uint128 totalSupply;
    uint32[4] binIdsByTick;
}

/// @notice One bin. Once it is merged, its `tick` and `tickBalance` mean nothing.
/// @param mergeBinBalance Its shares of the bin `mergeId`.
/// @param tickBalance Its shares of its tick.
/// @param totalSupply Its own shares. 1e8 of them belong to nobody.
/// @param mergeId The bin that it was merged into, or zero while it is live.
struct BinState {
    uint128 mergeBinBalance;
    uint128 tickBalance;
    uint128 totalSupply;
    uint8 kind;
    int32 tick;
    uint32 mergeId;
}

/// @notice A bin's place in its tick: it has `binSupply` shares of its own, and holds `tickShares` of the tick's
/// `tickSupply`. Both of the bin's figures are zero before its first deposit.
/// @param reserves The tick's, with 18 decimals: A in the low 128 bits, and B in the high.
struct Stake {
    Pair reserves;
    uint256 tickSupply;
    uint256 tickShares;
    uint256 binSupply;
}
