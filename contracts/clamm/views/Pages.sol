// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {DynamicArrayLib} from "solady/src/utils/DynamicArrayLib.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {Bitmap, Bitmaps} from "../../common/Bitmap.sol";
import {pageLength} from "../../common/Paging.sol";
import {
    FeeTier,
    LiquidityTick,
    Nft,
    PoolKey,
    Position,
    TickmapChunk,
    TierPool
} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {Nfts} from "../collections/Nfts.sol";
import {PoolKeys} from "../collections/PoolKeys.sol";
import {Positions} from "../collections/Positions.sol";
import {Tickmap} from "../collections/Tickmap.sol";
import {TickMath} from "../math/TickMath.sol";
import {ClammState, PoolState} from "../State.sol";
import {Reports} from "./Reports.sol";

/// @notice The views that return lists.
library Pages {
    using DynamicArrayLib for DynamicArrayLib.DynamicArray;
    using PoolKeys for ClammState;

    // Each of these pages fits the 2^24 gas that one `eth_call` may use.
    uint256 internal constant MAX_POOL_KEYS = 910;
    uint256 internal constant MAX_POSITIONS = 500;
    uint256 internal constant MAX_NFTS = 200;
    uint256 internal constant MAX_LIQUIDITY_TICKS = 780;
    uint256 internal constant MAX_CHUNKS = 1642;

    /// @notice A page of the `count` keys from index `first` on.
    function poolKeys(
        ClammState storage state,
        uint256 first,
        uint256 count,
        uint256 size,
        uint256 offset
    ) internal view returns (PoolKey[] memory keys) {
        keys = new PoolKey[](pageLength(Math.min(size, MAX_POOL_KEYS), offset, count));
        // The cast cannot overflow: the index is that of a pool.
        for (uint256 i = 0; i < keys.length; ++i) state.readKey(uint32(first + offset + i), keys[i]);
    }

    function positions(
        ClammState storage state,
        address owner,
        uint256 size,
        uint256 offset
    ) internal view returns (Position[] memory page) {
        page = new Position[](pageLength(size, offset, Positions.countPositions(state, owner)));
        for (uint256 i = 0; i < page.length; ++i) Reports.fillPosition(page[i], state, owner, offset + i);
    }

    function nfts(
        ClammState storage state,
        address owner,
        uint256 size,
        uint256 offset
    ) internal view returns (Nft[] memory page) {
        page = new Nft[](pageLength(Math.min(size, MAX_NFTS), offset, Nfts.countNfts(state, owner)));
        for (uint256 i = 0; i < page.length; ++i)
            Reports.fillNft(page[i], state, Nfts.nftIdAt(state, owner, offset + i));
    }

    function poolsOfPair(
        ClammState storage state,
        address token0,
        address token1
    ) internal view returns (TierPool[] memory pools) {
        PoolKey memory key;
        (key.tokenX, key.tokenY) = PoolKeys.sort(token0, token1);
        FeeTier[] memory tiers = state.feeTiers.everAdded;
        uint256 count = 0;
        for (uint256 i = 0; i < tiers.length; ++i) {
            key.feeTier = tiers[i];
            if (state.containsKey(key)) tiers[count++] = tiers[i];
        }

        pools = new TierPool[](count);
        for (uint256 i = 0; i < count; ++i) {
            key.feeTier = tiers[i];
            pools[i] = TierPool(tiers[i], Reports.pool(state, key));
        }
    }

    function liquidityTicks(
        PoolState storage pool,
        int24[] calldata indexes
    ) internal view returns (LiquidityTick[] memory ticks) {
        // The cast cannot overflow: calldata is far shorter than 2^255.
        if (indexes.length > MAX_LIQUIDITY_TICKS) revert IClammErrors.TickLimitReached(int256(indexes.length));
        ticks = new LiquidityTick[](indexes.length);
        for (uint256 i = 0; i < ticks.length; ++i) ticks[i] = Reports.liquidityTick(pool, indexes[i]);
    }

    function tickmap(
        Bitmap storage map,
        int24 lower,
        int24 upper,
        uint16 spacing,
        bool descending
    ) internal view returns (TickmapChunk[] memory chunks) {
        if (lower > upper) revert IClammErrors.InvalidTickIndexOrTickSpacing(lower, upper, spacing);
        (uint256 first, uint256 last) = (_nearestChunk(lower, spacing), _nearestChunk(upper, spacing));

        DynamicArrayLib.DynamicArray memory found;
        uint256 chunk = descending ? last : first;
        while (chunk != Bitmaps.NONE && first <= chunk && chunk <= last && found.length() < MAX_CHUNKS) {
            if (map.chunks[chunk] != 0) found.p(chunk);
            chunk = descending ? map.chunkBelow(chunk) : map.chunkAbove(chunk);
        }

        chunks = new TickmapChunk[](found.length());
        for (uint256 i = 0; i < chunks.length; ++i) chunks[i] = TickmapChunk(found.get(i), map.chunks[found.get(i)]);
    }

    function _nearestChunk(int24 tick, uint16 spacing) private pure returns (uint256) {
        int24 edge = TickMath.edge(spacing);
        // The cast cannot overflow: the result lies between two ticks.
        return Tickmap.chunkOf(int24(Math.clamp(tick, -edge, edge)), spacing);
    }
}
