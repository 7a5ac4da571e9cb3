// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammEvents} from "../../interfaces/clamm/IClammEvents.sol";
import {Pools} from "../collections/Pools.sol";
import {ClammState, PoolState, PositionState} from "../State.sol";
import {Liquidity, SqrtPrice} from "../types/Decimals.sol";
import {Place} from "../types/Place.sol";
import {Span} from "../types/Span.sol";
import {Holdings} from "./Holdings.sol";
import {Hooks} from "./Hooks.sol";
import {Metering} from "./Metering.sol";

/// @notice A position of any kind, while a call changes it.
struct Change {
    // A copy, which the caller stores afterwards.
    PositionState position;
    PoolKey key;
    bytes32 poolId;
    // Who holds the token, or the order by which a book changes. Zero for a position in the caller's list.
    address holder;
    // What it had earned, which the caller must pay.
    uint256 feeX;
    uint256 feeY;
    // What its last resize took in, rounded up, or gave out, rounded down.
    uint256 principalX;
    uint256 principalY;
}

using Changes for Change global;

/// @notice Changes a position and logs it, alike for every kind. It neither stores the position nor moves tokens.
/// @dev The caller declares a `Change`, and one of the first two functions fills it. Returning it would allocate two.
library Changes {
    using Holdings for PoolState;
    using Holdings for PositionState;

    /// @notice Begins in a pool, with a position that has no liquidity, and that the caller must give its place.
    function begin(Change memory self, PoolKey calldata key, bytes32 poolId, address holder) internal pure {
        (self.poolId, self.holder) = (poolId, holder);
        PoolKey memory own = self.key;
        (own.tokenX, own.tokenY) = (key.tokenX, key.tokenY);
        (own.feeTier.fee, own.feeTier.tickSpacing) = (key.feeTier.fee, key.feeTier.tickSpacing);
    }

    /// @notice Begins with a stored position, and harvests its fees.
    function load(
        Change memory self,
        ClammState storage state,
        PositionState storage stored
    ) internal view returns (PoolState storage pool) {
        PositionState memory position = self.position;
        (position.liquidity, position.place) = (stored.liquidity, stored.place);
        position.growthInside = stored.growthInside;
        (self.poolId, pool) = Pools.getPoolOf(state, position.place, self.key);
        (self.feeX, self.feeY) = pool.harvest(position);
    }

    /// @notice Gives the position another liquidity. From zero that opens it. Only `close` and `move` may empty it.
    /// @return wasMetered Whether the pool's meter has ever run.
    function resize(Change memory self, PoolState storage pool, Liquidity to) internal returns (bool wasMetered) {
        Span span = pool.span;
        if (to.raw() > self.position.liquidity) _admit(self, pool, span, to);
        wasMetered = span.wasMetered();
        if (wasMetered) Metering.recordResize(pool, self.position, to);
        _apply(self, pool, to);
    }

    /// @notice The same for a book, which earns no rewards. It may go to zero.
    function resizeUnmetered(Change memory self, PoolState storage pool, Liquidity to) internal {
        if (to.raw() > self.position.liquidity) _admit(self, pool, pool.span, to);
        _apply(self, pool, to);
    }

    /// @notice Empties the position for good.
    function close(Change memory self, PoolState storage pool) internal {
        if (resize(self, pool, Liquidity.wrap(0))) Metering.recordClose(pool, self.position.place, _owner(self));
    }

    /// @notice Empties the position, and leaves it on another valid range.
    function move(Change memory self, PoolState storage pool, int24 lower, int24 upper) internal {
        Place place = self.position.place;
        if (resize(self, pool, Liquidity.wrap(0))) Metering.recordMove(pool, place);
        self.position.place = place.withTicks(lower, upper);
    }

    /// @notice Logs that the fees are paid, where nothing else changes.
    function claim(Change memory self) internal {
        emit IClammEvents.FeeClaimed(self.poolId, _loggedOwner(self), self.position.place.id(), self.feeX, self.feeY);
    }

    /// @notice Stores what can change in a position that keeps its range.
    function store(Change memory self, PositionState storage stored) internal {
        (stored.liquidity, stored.growthInside) = (self.position.liquidity, self.position.growthInside);
    }

    /// @notice What is due after a withdrawal or a claim: the principal that left, and the fees.
    function proceeds(Change memory self) internal pure returns (uint256 x, uint256 y) {
        // Cannot overflow: neither has more than 177 bits.
        unchecked {
            return (self.principalX + self.feeX, self.principalY + self.feeY);
        }
    }

    /// @dev Readies a position to grow: asks the pool's hook, and gives a new one its ticks. Nothing else adds
    /// liquidity, so no deposit escapes a hook. Nothing that takes liquidity away asks one.
    function _admit(Change memory self, PoolState storage pool, Span span, Liquidity to) private {
        PositionState memory position = self.position;
        uint256 from = position.liquidity;
        if (span.hasHook()) {
            Hooks.checkDeposit(pool, self.poolId, _owner(self), position.place, Liquidity.wrap(to.raw() - from));
        }
        if (from == 0) pool.anchor(position, self.key.feeTier.tickSpacing);
    }

    function _apply(Change memory self, PoolState storage pool, Liquidity to) private {
        PositionState memory position = self.position;
        uint256 from = position.liquidity;
        Liquidity delta = Liquidity.wrap(Math.dist(to.raw(), from));
        pool.resize(position, self.key.feeTier.tickSpacing, to);
        SqrtPrice price = pool.spot.sqrtPrice();
        (self.principalX, self.principalY) =
            to.raw() > from ? position.principalUp(price, delta) : position.principalDown(price, delta);

        if (from == 0) _logCreated(self);
        else if (to.raw() == 0) _logRemoved(self, delta);
        else _logChanged(self, delta, to.raw() > from);
    }

    function _logCreated(Change memory self) private {
        PositionState memory position = self.position;
        (int24 lower, int24 upper) = position.place.ticks();
        emit IClammEvents.PositionCreated(
            self.poolId,
            _loggedOwner(self),
            position.place.id(),
            lower,
            upper,
            Liquidity.wrap(position.liquidity),
            self.principalX,
            self.principalY
        );
    }

    function _logRemoved(Change memory self, Liquidity liquidity) private {
        emit IClammEvents.PositionRemoved(
            self.poolId,
            _loggedOwner(self),
            self.position.place.id(),
            liquidity,
            self.principalX,
            self.principalY,
            self.feeX,
            self.feeY
        );
    }

    function _logChanged(Change memory self, Liquidity delta, bool isDeposit) private {
        emit IClammEvents.LiquidityChanged(
            self.poolId,
            _loggedOwner(self),
            self.position.place.id(),
            delta,
            isDeposit,
            self.principalX,
            self.principalY,
            self.feeX,
            self.feeY
        );
    }

    function _owner(Change memory self) private view returns (address) {
        return self.holder == address(0) ? msg.sender : self.holder;
    }

    /// @dev In the events of positions, the exchange owns all those that are in nobody's list.
    function _loggedOwner(Change memory self) private view returns (address) {
        return self.holder == address(0) ? msg.sender : address(this);
    }
}
