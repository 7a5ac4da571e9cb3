// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../../common/Tokens.sol";
import {NftKind, PoolKey, RangeDeposit} from "../../interfaces/clamm/ClammTypes.sol";
import {IClammNfts} from "../../interfaces/clamm/IClammNfts.sol";
import {Change} from "../accounting/Change.sol";
import {Deposits} from "../accounting/Deposits.sol";
import {Dues} from "../accounting/Dues.sol";
import {Holdings} from "../accounting/Holdings.sol";
import {ClammBase} from "../ClammBase.sol";
import {Nfts} from "../collections/Nfts.sol";
import {Pools} from "../collections/Pools.sol";
import {Generation} from "../Generation.sol";
import {Amounts} from "../math/Amounts.sol";
import {ClammState, NftState, PoolState, PositionState} from "../State.sol";
import {Liquidity, TokenAmount} from "../types/Decimals.sol";

/// @notice The entry points for providing liquidity through position tokens.
/// @dev Runs on the exchange's storage. Called directly it has no pools, and so never a token.
contract NftModule is ClammBase, Generation, IClammNfts {
    using Amounts for uint256;
    using Nfts for ClammState;

    /// @inheritdoc IClammNfts
    function mintNft(
        PoolKey calldata poolKey,
        RangeDeposit calldata deposit,
        address owner
    ) external payable locked returns (uint256 id, Liquidity liquidity, uint256 x, uint256 y) {
        Tokens.checkRecipient(owner);
        (bytes32 poolId, PoolState storage pool) = Pools.getPool(_state, poolKey);
        Deposits.checkRange(deposit.lowerTick, deposit.upperTick, poolKey.feeTier.tickSpacing);
        liquidity = Deposits.size(pool, deposit);

        Change memory change;
        change.begin(poolKey, poolId, owner);
        change.position.place = Holdings.newPlace(pool, deposit.lowerTick, deposit.upperTick);
        change.resize(pool, liquidity);
        id = _state.mintNft(owner, change.position, NftKind.Position, 0);

        (x, y) = (change.principalX, change.principalY);
        Dues.collect(change.key, x, y);
    }

    /// @inheritdoc IClammNfts
    function reinvestNft(
        uint256 id,
        RangeDeposit memory deposit,
        address recipient
    ) external payable locked returns (Liquidity liquidity) {
        Tokens.checkRecipient(recipient);
        Change memory change;
        (PositionState storage stored, PoolState storage pool) = _load(change, id);
        (uint256 freedX, uint256 freedY) = _free(change, pool, deposit);

        deposit.maxX = (deposit.maxX.raw() + freedX).toTokenAmountCapped();
        deposit.maxY = (deposit.maxY.raw() + freedY).toTokenAmountCapped();
        liquidity = Liquidity.wrap(change.position.liquidity + Deposits.size(pool, deposit).raw());
        change.resize(pool, liquidity);
        stored.place = change.position.place;
        change.store(stored);

        Dues.net(change.key.tokenX, change.principalX, freedX, recipient);
        Dues.net(change.key.tokenY, change.principalY, freedY, recipient);
    }

    /// @inheritdoc IClammNfts
    function withdrawNft(
        uint256 id,
        Liquidity liquidity,
        TokenAmount minX,
        TokenAmount minY,
        address recipient
    ) external payable locked returns (uint256 x, uint256 y) {
        Tokens.checkRecipient(recipient);
        Change memory change;
        (PositionState storage stored, PoolState storage pool) = _load(change, id);
        Liquidity left = _left(change.position.liquidity, liquidity);

        if (left.raw() == 0) {
            change.close(pool);
            _state.burnNft(id);
        } else {
            if (liquidity.raw() == 0) change.claim();
            else change.resize(pool, left);
            change.store(stored);
        }

        (x, y) = change.proceeds();
        Dues.checkMinimum(x, minX);
        Dues.checkMinimum(y, minY);
        Dues.pay(change.key, x, y, recipient);
    }

    /// @dev What a deposit can spend of the token's own: its fees and, if it is to move, its principal. It then stands
    /// empty on the new range.
    function _free(
        Change memory change,
        PoolState storage pool,
        RangeDeposit memory deposit
    ) private returns (uint256 x, uint256 y) {
        (int24 lower, int24 upper) = change.position.place.ticks();
        if (lower != deposit.lowerTick || upper != deposit.upperTick) {
            Deposits.checkRange(deposit.lowerTick, deposit.upperTick, change.key.feeTier.tickSpacing);
            change.move(pool, deposit.lowerTick, deposit.upperTick);
        }
        return change.proceeds();
    }

    /// @dev Begins to change a token that the caller may handle, and that is no order.
    function _load(
        Change memory change,
        uint256 id
    ) private view returns (PositionState storage stored, PoolState storage pool) {
        NftState storage nft = _state.getAllowedNft(id);
        if (nft.kind != NftKind.Position) revert WrongNftKind(id, nft.kind);
        stored = nft.position;
        change.holder = nft.owner;
        pool = change.load(_state, stored);
    }

    /// @dev What a withdrawal leaves.
    function _left(uint256 held, Liquidity taken) private pure returns (Liquidity) {
        if (taken.raw() == type(uint256).max) return Liquidity.wrap(0);
        if (taken.raw() > held) revert InsufficientLiquidity(taken, Liquidity.wrap(held));
        return Liquidity.wrap(held - taken.raw());
    }
}
