// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibCall} from "solady/src/utils/LibCall.sol";
import {IClammErrors} from "../../interfaces/clamm/IClammErrors.sol";
import {IHook} from "../../interfaces/clamm/IHook.sol";
import {ClammState, PoolState} from "../State.sol";
import {Trade} from "../trading/Trade.sol";
import {Liquidity, Percentage, PERCENTAGE_ONE} from "../types/Decimals.sol";
import {Place} from "../types/Place.sol";
import {Terms} from "../types/Terms.sol";

/// @notice Hooks' numbers, and the two questions that they are asked. Nothing that a hook says is trusted.
library Hooks {
    uint256 private constant MAX_CAP = PERCENTAGE_ONE / 10;
    /// @dev The highest number that fits a key's 64 bits of fee beside any cap.
    uint256 private constant MAX_NUMBER = 18_446_743;

    uint256 private constant MAX_GAS = 500_000;
    /// @dev No more of an answer is copied, so a hook cannot make its caller pay for memory.
    uint16 private constant MAX_ANSWER = 256;

    /// @notice The fee in the key of the caller's pool with this cap. A new hook gets the next number.
    function keyFee(ClammState storage state, Percentage cap) internal returns (Percentage) {
        if (cap.raw() > MAX_CAP) revert IClammErrors.InvalidFee(cap);
        uint256 number = state.hookIds[msg.sender];
        if (number == 0) {
            number = state.hookIds[msg.sender] = ++state.hookCount;
            if (number > MAX_NUMBER) revert IClammErrors.HookLimitReached();
        }
        // The cast cannot overflow: see `MAX_NUMBER`.
        return Percentage.wrap(uint64(number * PERCENTAGE_ONE + cap.raw()));
    }

    /// @notice The most that a pool can charge, from the fee in its key. Without a hook, that is the fee itself.
    function capOf(Percentage fee) internal pure returns (Percentage) {
        // The cast cannot overflow: a remainder is smaller.
        return Percentage.wrap(uint64(fee.raw() % PERCENTAGE_ONE));
    }

    /// @notice Asks a hooked pool's hook about a trade that has only begun, whose rate is still the key's fee, and
    /// gives it its true rate.
    /// @return memo What a swap must store. Any bits of the answer beyond these are dropped.
    function setRate(PoolState storage pool, bytes32 poolId, Trade memory trade) internal view returns (uint96 memo) {
        Terms terms = trade.terms;
        bytes memory question = abi.encodeCall(
            IHook.beforeSwap,
            (
                poolId,
                msg.sender,
                terms.xToY(),
                trade.remainder,
                terms.byAmountIn(),
                trade.price,
                trade.span.liquidity(),
                pool.memo
            )
        );
        (uint256 fee, uint256 newMemo) = abi.decode(_ask(pool.hook, question, 64), (uint256, uint256));
        // The first cast cannot overflow: the cap has 64 bits.
        trade.terms = terms.withFeeRate(Percentage.wrap(uint64(Math.min(fee, capOf(terms.feeRate()).raw()))));
        return uint96(newMemo);
    }

    /// @notice Reverts unless a hooked pool's hook lets the caller add this liquidity for `owner`.
    function checkDeposit(
        PoolState storage pool,
        bytes32 poolId,
        address owner,
        Place place,
        Liquidity added
    ) internal view {
        (int24 lower, int24 upper) = place.ticks();
        bytes memory question = abi.encodeCall(IHook.beforeDeposit, (poolId, msg.sender, owner, lower, upper, added));
        bytes memory answer = _ask(pool.hook, question, 32);
        if (abi.decode(answer, (uint256)) != 1) revert IClammErrors.HookRefused(pool.hook, answer);
    }

    function _ask(address hook, bytes memory question, uint256 leastLength) private view returns (bytes memory answer) {
        bool success;
        (success, , answer) = LibCall.tryStaticCall(hook, MAX_GAS, MAX_ANSWER, question);
        if (!success || answer.length < leastLength) revert IClammErrors.HookRefused(hook, answer);
    }
}
