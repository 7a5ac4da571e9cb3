// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {EIP7702Utils} from "@openzeppelin/contracts/account/utils/EIP7702Utils.sol";
import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {ONE} from "../bins/math/Edges.sol";
import {Settings} from "../bins/types/Settings.sol";
import {contractAt} from "../common/Addresses.sol";
import {RemoveLiquidityParams} from "../interfaces/bins/BinTypes.sol";
import {IBinDepositCallback} from "../interfaces/bins/IBinCallbacks.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IBinPositionArt} from "../interfaces/periphery/IBinPositionArt.sol";
import {BinHolding, BinPosition, Deposit, Payout} from "../interfaces/periphery/PeripheryTypes.sol";
import {BinProvider} from "./BinProvider.sol";
import {PeripheryBase} from "./PeripheryBase.sol";
import {PoolReader} from "./PoolReader.sol";
import {BatchViews} from "./positions/BatchViews.sol";
import {DepositPlan, DepositPlans} from "./positions/DepositPlans.sol";
import {Lineage, MergeStacks} from "./positions/MergeStacks.sol";
import {Position} from "./positions/Position.sol";
import {PositionTokens} from "./positions/PositionTokens.sol";
import {Valuation} from "./positions/Valuation.sol";

/// @title Positions in bin pools
/// @notice `IBinPositions` describes it. Unaudited.
contract BinPositions is PositionTokens, IBinDepositCallback, BinProvider {
    using PoolReader for IBinPool;

    IBinPositionArt private immutable ART;

    uint256 private _lastTokenId;

    constructor(address factory_, address wrappedNative_, address art) PeripheryBase(factory_, wrappedNative_) {
        ART = IBinPositionArt(contractAt(art));
    }

    function openPosition(
        address pool,
        Deposit calldata deposit,
        address recipient,
        uint256 deadline
    ) external payable returns (uint256 tokenId, uint256 amountA, uint256 amountB) {
        _checkRecipient(recipient);
        (tokenId, amountA, amountB) = _open(pool, deposit, deadline);
        // An account with a key can manage its token whatever code it has delegated to. A contract may not be able to,
        // and may count on its hook, which runs outside the lock so that it can look at the position and act on it.
        if (recipient == msg.sender && EIP7702Utils.fetchDelegate(recipient) != address(0)) _mint(recipient, tokenId);
        else _safeMint(recipient, tokenId);
    }

    function increasePosition(
        uint256 tokenId,
        Deposit calldata deposit,
        uint256 deadline
    ) external payable locked(deadline) returns (uint256 amountA, uint256 amountB) {
        return _deposit(tokenId, _managedPosition(tokenId), deposit);
    }

    function decreasePosition(
        uint256 tokenId,
        uint256 portion,
        Payout calldata payout,
        uint256 deadline
    ) external locked(deadline) returns (uint256 amountA, uint256 amountB) {
        Position storage position = _managedPosition(tokenId);
        if (portion == 0 || portion > ONE) revert InvalidPortion(portion);

        uint32[] memory binIds = portion == ONE ? position.unlistAll() : position.binIds();
        return _withdraw(tokenId, position.pool(), binIds, portion, payout);
    }

    function withdrawBins(
        uint256 tokenId,
        uint32[] memory binIds,
        Payout calldata payout,
        uint256 deadline
    ) external locked(deadline) returns (uint256 amountA, uint256 amountB) {
        Position storage position = _managedPosition(tokenId);
        position.unlist(binIds);
        return _withdraw(tokenId, position.pool(), binIds, ONE, payout);
    }

    function closePosition(
        uint256 tokenId,
        Payout calldata payout,
        uint256 deadline
    ) external locked(deadline) returns (uint256 amountA, uint256 amountB) {
        Position storage position = _managedPosition(tokenId);
        (IBinPool pool, uint32[] memory binIds) = (position.pool(), position.unlistAll());
        position.setPool(address(0));
        _burn(tokenId);
        return _withdraw(tokenId, pool, binIds, ONE, payout);
    }

    /// @dev The pool runs the factory's code, so `data` is what `_deposit` gave it.
    function maverickV2AddLiquidityCallback(
        address tokenA,
        address tokenB,
        uint256 amountA,
        uint256 amountB,
        bytes calldata data
    ) external {
        _acceptCallback();
        (address payer, uint256 coinSent) = abi.decode(data, (address, uint256));
        _payPool(payer, coinSent, tokenA, amountA);
        _payPool(payer, coinSent, tokenB, amountB);
    }

    function previewDeposit(
        address pool,
        Deposit calldata deposit
    ) external view returns (uint256 amountA, uint256 amountB, uint128[] memory shares) {
        Settings memory settings = _settingsOf(pool);
        DepositPlan memory plan = _plan(IBinPool(pool), settings, deposit);
        (amountA, amountB) = DepositPlans.cost(plan, settings);
        shares = plan.params.amounts;
    }

    function getPosition(uint256 tokenId) public view returns (BinPosition memory report) {
        _checkUnlocked();
        _requireOwned(tokenId);
        Position storage position = _positions[tokenId];
        (IBinPool pool, uint32[] memory binIds) = (position.pool(), position.binIds());
        pool.settledState();
        (uint128[] memory shares, ) = BatchViews.sharesOf(pool, tokenId, binIds);

        report.pool = address(pool);
        report.bins = new BinHolding[](binIds.length);
        Settings memory settings = _settingsOf(report.pool);
        // There is room for the position's own bins, and for as many above them.
        Lineage[] memory known = new Lineage[](2 * binIds.length);
        for (uint256 i = 0; i < binIds.length; ++i) {
            BinHolding memory holding = report.bins[i];
            (holding.binId, holding.shares) = (binIds[i], shares[i]);
            Lineage memory lineage = MergeStacks.trace(pool, holding.binId, known);
            Valuation.appraise(holding, lineage, pool, settings);
            report.amountA += holding.amountA;
            report.amountB += holding.amountB;
        }
    }

    /// @notice JSON with a chart of the position's bins, as a data URI.
    function tokenURI(uint256 tokenId) public view override returns (string memory) {
        return ART.describe(tokenId, getPosition(tokenId));
    }

    function _open(
        address pool,
        Deposit calldata deposit,
        uint256 deadline
    ) private locked(deadline) returns (uint256 tokenId, uint256 amountA, uint256 amountB) {
        tokenId = ++_lastTokenId;
        Position storage position = _positions[tokenId];
        position.setPool(pool);
        (amountA, amountB) = _deposit(tokenId, position, deposit);
    }

    function _deposit(
        uint256 tokenId,
        Position storage position,
        Deposit calldata deposit
    ) private returns (uint256 amountA, uint256 amountB) {
        IBinPool pool = position.pool();
        Settings memory settings = _settingsOf(address(pool));
        DepositPlan memory plan = _plan(pool, settings, deposit);
        DepositPlans.splitDearTicks(plan, pool);

        _awaitCallback(address(pool));
        uint32[] memory binIds;
        bytes memory data = abi.encode(msg.sender, msg.value);
        (amountA, amountB, binIds) = pool.addLiquidity(address(this), tokenId, plan.params, data);
        // The plan keeps within both amounts.
        assert(amountA <= deposit.maxAmountA && amountB <= deposit.maxAmountB);
        // A tick that held dust gives only a rough price, and shows its true one once it has been filled.
        if (deposit.lowerTick <= plan.activeTick && plan.activeTick <= deposit.upperTick) {
            _checkPrice(pool, plan.activeTick, plan.spacing, deposit);
        }
        position.list(binIds);
        emit PositionIncreased(tokenId, address(pool), amountA, amountB);

        if (msg.value != 0) _refundDeposit(settings, amountA, amountB);
    }

    function _withdraw(
        uint256 tokenId,
        IBinPool pool,
        uint32[] memory binIds,
        uint256 portion,
        Payout calldata payout
    ) private returns (uint256 amountA, uint256 amountB) {
        (uint128[] memory shares, bool mayBeMerged) = BatchViews.sharesOf(pool, tokenId, binIds);
        for (uint256 i = 0; i < binIds.length; ++i) {
            // The cast is safe: the portion is at most the whole.
            shares[i] = uint128(Math.mulWad(shares[i], portion));
            if (mayBeMerged) MergeStacks.flatten(pool, binIds[i]);
        }

        (amountA, amountB) = _sell(pool, tokenId, RemoveLiquidityParams(binIds, shares), payout);
        emit PositionDecreased(tokenId, address(pool), amountA, amountB);

        _forwardUnwrapped(pool, payout, amountA, amountB);
    }

    function _plan(
        IBinPool pool,
        Settings memory settings,
        Deposit calldata deposit
    ) private view returns (DepositPlan memory) {
        int32 activeTick = pool.settledState().activeTick;
        _checkPrice(pool, activeTick, settings.spacing(), deposit);
        return DepositPlans.plan(pool, settings, activeTick, deposit);
    }

    function _checkPrice(IBinPool pool, int32 activeTick, uint256 spacing, Deposit calldata deposit) private view {
        uint256 price = pool.sqrtPrice(activeTick, spacing);
        if (price < deposit.minSqrtPrice || price > deposit.maxSqrtPrice) {
            revert PriceOutOfBounds(price, deposit.minSqrtPrice, deposit.maxSqrtPrice);
        }
    }
}
