// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {BinCurve} from "../bins/math/BinCurve.sol";
import {Edges} from "../bins/math/Edges.sol";
import {Pair, Pairs} from "../bins/types/Pair.sol";
import {State} from "../interfaces/bins/BinTypes.sol";
import {IBinPoolErrors} from "../interfaces/bins/IBinPoolErrors.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";

/// @notice Readings of a bin pool that the quoter and the position manager share.
library PoolReader {
    /// @notice Reverts during one of the pool's callbacks, when its state assumes a payment that may never come.
    function settledState(IBinPool pool) internal view returns (State memory state) {
        state = pool.getState();
        if (state.isLocked) revert IBinPoolErrors.PoolLocked();
    }

    function reservesAt(IBinPool pool, int32 tick) internal view returns (Pair) {
        (uint256 reserveA, uint256 reserveB) = pool.getTickReserves(tick);
        return Pairs.pack(reserveA, reserveB);
    }

    function sqrtPrice(IBinPool pool, int32 activeTick, uint256 spacing) internal view returns (uint256 price) {
        (uint256 lower, uint256 upper) = Edges.around(activeTick, spacing);
        (, price) = BinCurve.solve(reservesAt(pool, activeTick), lower, upper);
    }
}
