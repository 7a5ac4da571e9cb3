// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Liquidity, TokenAmount} from "../../clamm/types/Decimals.sol";
import {PoolKey, RangeDeposit} from "./ClammTypes.sol";

/// @notice Providing liquidity through a position token, which is named by its id wherever it goes.
/// @dev A token's owner, an operator of the owner's, or the address approved for it may change it. The caller pays
/// for any deposit, and never the owner. Limit orders are refused with `WrongNftKind`.
///
/// The position events name the exchange as the owner of every token, and `Transfer` names its holder. Never guess an
/// id, and check the pool of a gift before adding to it.
interface IClammNfts {
    /// @notice Opens a position as a token, with the most liquidity whose cost fits both maxima.
    /// @dev A contract as `owner` is not asked whether it can hold tokens.
    /// @return id The position's id, which is the token's.
    /// @return liquidity What the deposit bought.
    /// @return x What it cost in X.
    /// @return y What it cost in Y.
    function mintNft(
        PoolKey calldata poolKey,
        RangeDeposit calldata deposit,
        address owner
    ) external payable returns (uint256 id, Liquidity liquidity, uint256 x, uint256 y);

    /// @notice Adds to a token, compounds its fees, or moves it. On its own range, this deposits what the fees and the
    /// maxima buy. On another, it withdraws everything first, and deposits what that and the maxima buy.
    /// @dev It does not trade. To rebalance, put a swap before it in `multicallNet`, with the caller as `recipient`.
    /// If someone else moves the token first, a call that was meant to compound moves it back.
    /// @param recipient Gets whatever the deposit leaves of the fees and the principal.
    /// @return liquidity All that the token now has.
    function reinvestNft(
        uint256 id,
        RangeDeposit calldata deposit,
        address recipient
    ) external payable returns (Liquidity liquidity);

    /// @notice Pays all of a token's fees, and the principal of `liquidity`.
    /// @param liquidity Zero only claims. All of it, or 2^256 - 1, closes the position and burns the token.
    /// @param minX The least X to be paid, fees included.
    function withdrawNft(
        uint256 id,
        Liquidity liquidity,
        TokenAmount minX,
        TokenAmount minY,
        address recipient
    ) external payable returns (uint256 x, uint256 y);
}
