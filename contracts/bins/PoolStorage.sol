// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Bitmap} from "../common/Bitmap.sol";
import {Pair} from "./types/Pair.sol";
import {Status} from "./types/Status.sol";

/// @notice A tick has reserves exactly when it has shares. Below the active tick they are all A, and above it all B.
/// @param reserves With 18 decimals. A swap touches no other word of the tick.
/// @param supply The sum of its bins' tick shares.
/// @param binIds Its bin of each kind. `BinTicks` has the layout.
struct Tick {
    Pair reserves;
    uint128 supply;
    uint128 binIds;
}

/// @notice A live bin holds shares of a tick, and a merged one holds shares of its parent, the bin that absorbed it.
/// @dev A static bin never moves or merges, so its second word, from `parentShares` on, stays zero and costs nothing
/// to open. Read a bin's tick with `BinTicks.tickOf`.
struct Bin {
    uint128 tickShares;
    uint128 supply;
    uint128 parentShares;
    uint32 parentId;
    int32 tick;
    uint8 kind;
}

/// @notice Everything that a pool stores.
/// @param reserves What the pool must hold, in token units. It covers the ticks and `protocolFees`.
/// @param variableFees The fee for paying each token, if the accessor sets them.
/// @param filledTicks The ticks that have reserves.
/// @param staticTicks Each static bin's tick, by its id. Eight share a word.
struct PoolStorage {
    Status status;
    Pair reserves;
    Pair protocolFees;
    Pair variableFees;
    uint256 lendingFeeRate;
    mapping(int256 index => Tick) ticks;
    mapping(uint32 id => Bin) bins;
    mapping(address user => mapping(uint256 subaccount => Holdings)) holdings;
    Bitmap filledTicks;
    int32[2 ** 32] staticTicks;
}

/// @notice One subaccount's shares.
/// @param shares By bin id, so that neighbours share a word. A holding is part of its bin's supply, which has 128 bits.
struct Holdings {
    uint128[2 ** 32] shares;
}
