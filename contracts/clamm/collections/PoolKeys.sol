// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {EfficientHashLib} from "solady/src/utils/EfficientHashLib.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {FeeTier, PoolKey} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {ClammState, StoredPoolKey} from "../State.sol";
import {Percentage, PERCENTAGE_ONE} from "../types/Decimals.sol";
import {Leg} from "../types/Leg.sol";

/// @notice The keys of all pools, in order of creation, the hooked ones apart. A position names its pool by its
/// place here.
library PoolKeys {
    /// @notice The index of the first hooked pool. Nobody could pay for enough of the others to reach it.
    uint32 internal constant FIRST_HOOKED = 1 << 31;

    function sort(address token0, address token1) internal pure returns (address tokenX, address tokenY) {
        if (token0 == token1) revert IClammErrors.TokensAreSame(token0);
        return _ordered(token0, token1);
    }

    /// @notice The key of a pair that is given in either order.
    function keyOf(address token0, address token1, FeeTier memory tier) internal pure returns (PoolKey memory key) {
        (key.tokenX, key.tokenY) = sort(token0, token1);
        key.feeTier = tier;
    }

    function id(PoolKey memory key) internal pure returns (bytes32) {
        return _hash(key.tokenX, key.tokenY, key.feeTier.fee, key.feeTier.tickSpacing);
    }

    /// @notice The same id, hashed as the key lies in calldata, which spares every swap a copy.
    /// @dev The fields are not validated here. A key with stray bits hashes to no pool's id.
    function idInCalldata(PoolKey calldata key) internal pure returns (bytes32 poolId) {
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let scratch := mload(0x40)
            calldatacopy(scratch, key, 0x80)
            poolId := keccak256(scratch, 0x80)
        }
    }

    /// @notice The id of the pool that a leg names, with no key built for it.
    function idOfLeg(address tokenIn, Leg leg) internal pure returns (bytes32) {
        (address tokenX, address tokenY) = _ordered(tokenIn, leg.tokenOut());
        return _hash(tokenX, tokenY, leg.fee(), leg.spacing());
    }

    /// @notice A leg's key, for an error. Stray bits show as the widest spacing, so it is never the key of a real pool.
    function keyOfLeg(address tokenIn, Leg leg) internal pure returns (PoolKey memory key) {
        (key.tokenX, key.tokenY) = _ordered(tokenIn, leg.tokenOut());
        key.feeTier.fee = leg.fee();
        key.feeTier.tickSpacing = uint16(Math.min(leg.spacing(), type(uint16).max));
    }

    function addKey(ClammState storage state, PoolKey memory key) internal returns (uint32 index) {
        index = key.feeTier.fee.raw() < PERCENTAGE_ONE ? state.poolCount++ : FIRST_HOOKED + state.hookedPoolCount++;
        state.poolKeys[index] = StoredPoolKey(key.tokenX, key.feeTier.fee, key.feeTier.tickSpacing, key.tokenY);
    }

    function containsKey(ClammState storage state, PoolKey memory key) internal view returns (bool) {
        return state.pools[id(key)].spot.exists();
    }

    /// @dev Fills in the caller's `key`, which spares it a second one.
    function readKey(ClammState storage state, uint32 index, PoolKey memory key) internal view {
        StoredPoolKey storage stored = state.poolKeys[index];
        key.tokenX = stored.tokenX;
        key.feeTier.fee = stored.fee;
        key.feeTier.tickSpacing = stored.tickSpacing;
        key.tokenY = stored.tokenY;
    }

    /// @dev The hash of a key's ABI encoding, without the cost of encoding it.
    function _hash(address tokenX, address tokenY, Percentage fee, uint256 spacing) private pure returns (bytes32) {
        return EfficientHashLib.hash(uint160(tokenX), uint160(tokenY), fee.raw(), spacing);
    }

    function _ordered(address token0, address token1) private pure returns (address tokenX, address tokenY) {
        (tokenX, tokenY) = (token0, token1);
        if (token0 > token1) (tokenX, tokenY) = (token1, token0);
    }
}
