// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Percentage, SqrtPrice} from "../../clamm/types/Decimals.sol";
import {FeeTier, PoolKey} from "./ClammTypes.sol";

/// @notice Setting the exchange up: its admin, fee tiers, pools and protocol fees.
interface IClammAdmin {
    /// @notice Hands the admin's role over, at once, and ends any offer of it. Admin only.
    /// @dev A wrong address loses the role for good. `offerAdmin` does not.
    function changeAdmin(address newAdmin) external payable;

    /// @notice Offers the admin's role, in place of any earlier offer. Zero only withdraws that one. Admin only.
    /// @dev Nothing else changes until the offer is accepted, and it does not expire.
    function offerAdmin(address newAdmin) external payable;

    /// @notice Takes the admin's role. Only the account that has been offered it may.
    function acceptAdmin() external payable;

    /// @notice Sets the protocol's share of fees, up to 100%. Admin only.
    /// @dev An existing pool keeps its share until `settlePool`, so the new one never applies to earlier fees.
    function changeProtocolFee(Percentage protocolFee) external payable;

    /// @notice Sets who receives the protocol fees of pools without a receiver of their own. Zero means whoever is
    /// admin. Admin only.
    function changeDefaultFeeReceiver(address feeReceiver) external payable;

    /// @notice Sets who receives one pool's protocol fees, those already taken included. Zero means the default
    /// receiver. Admin only.
    function changeFeeReceiver(PoolKey calldata poolKey, address feeReceiver) external payable;

    /// @notice Settles a pool, and pays its protocol fees in both tokens to the caller, who must be its fee receiver.
    function withdrawProtocolFee(PoolKey calldata poolKey) external payable;

    /// @notice The same, for when one of the tokens will not move: both amounts become credits, for `withdrawCredit`.
    function withdrawProtocolFeeToCredit(PoolKey calldata poolKey) external payable;

    /// @notice Allows pools in a tier. At most 32 tiers are active. Admin only.
    function addFeeTier(FeeTier calldata feeTier) external payable;

    /// @notice The same, for pools that count no seconds per liquidity, and so cross ticks for less gas. Admin only.
    /// @dev To change an active tier's kind, batch `removeFeeTier` with this or with `addFeeTier`. Its existing pools
    /// stay as they are.
    function addUntimedFeeTier(FeeTier calldata feeTier) external payable;

    /// @notice Stops new pools in a tier. Its existing pools go on as before. Admin only.
    function removeFeeTier(FeeTier calldata feeTier) external payable;

    /// @notice Creates a pool. Anyone may, at any price, so whoever deposits should bound the price.
    /// @param token0 Either token of the pair. Address zero is the native coin.
    /// @param initSqrtPrice The price of the lower address in the higher, whatever order the tokens are given in.
    /// @param initTick The highest usable tick whose price is at most `initSqrtPrice`.
    function createPool(
        address token0,
        address token1,
        FeeTier calldata feeTier,
        SqrtPrice initSqrtPrice,
        int24 initTick
    ) external payable;

    /// @notice Makes an untimed pool count seconds per liquidity, from now and for good. It does nothing to a timed
    /// pool. Admin only, because it makes every later crossing dearer.
    function startClock(PoolKey calldata poolKey) external payable;

    /// @notice Divides a pool's fees so far at its old protocol share, then gives it the current one. Anyone may.
    function settlePool(PoolKey calldata poolKey) external payable;
}
