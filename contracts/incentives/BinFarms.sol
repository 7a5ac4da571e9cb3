// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {RESERVED_LIQUIDITY} from "../bins/types/Settings.sol";
import {AddLiquidityParams, RemoveLiquidityParams} from "../interfaces/bins/BinTypes.sol";
import {IBinDepositCallback} from "../interfaces/bins/IBinCallbacks.sol";
import {IBinFarms} from "../interfaces/IBinFarms.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {IMeter} from "../interfaces/IMeter.sol";
import {Payout} from "../interfaces/periphery/PeripheryTypes.sol";
import {BinProvider} from "../periphery/BinProvider.sol";
import {PeripheryBase} from "../periphery/PeripheryBase.sol";
import {Farm, Layer} from "./farms/Farm.sol";
import {FarmShapes} from "./farms/FarmShapes.sol";
import {FarmUnits} from "./farms/FarmUnits.sol";
import {Layers} from "./farms/Layers.sol";

/// @title Farms in bin pools
/// @notice `IBinFarms` describes it. Unaudited.
contract BinFarms is IBinFarms, FarmUnits, IBinDepositCallback, BinProvider {
    using FarmShapes for Farm;
    using Layers for Farm;

    /// @dev To its meter a unit is liquidity, so it has the same limit as a range position's.
    uint256 private constant MAX_SUPPLY = 2 ** 127 - 1;

    constructor(address factory_, address wrappedNative_) PeripheryBase(factory_, wrappedNative_) {}

    /// @inheritdoc IBinFarms
    function createFarm(
        address pool,
        uint32[] calldata binIds,
        uint256[] calldata weights
    ) external locked(block.timestamp) returns (bytes32 farm) {
        if (_settingsOf(pool).has(RESERVED_LIQUIDITY)) revert InvalidFarmShape();
        farm = keccak256(abi.encode(pool, binIds, weights)) >> 96;
        Farm storage stored = _farms[farm];
        if (address(stored.pool) != address(0)) revert FarmAlreadyExists(farm);

        stored.shape(IBinPool(pool), binIds, weights);
        emit FarmCreated(farm, pool, binIds, weights);
    }

    /// @inheritdoc IBinFarms
    /// @dev The units are minted last, so that no token's callback sees any that are not paid for.
    function deposit(
        bytes32 farm,
        uint256 units,
        uint256 maxAmountA,
        uint256 maxAmountB,
        address recipient,
        uint256 deadline
    ) external payable locked(deadline) returns (uint256 amountA, uint256 amountB) {
        Farm storage stored = _farmOf(farm);
        uint256 supply = _supplyOf(farm);
        if (units == 0 || units > MAX_SUPPLY - supply) revert InvalidUnits(units);
        _checkRecipient(recipient);

        AddLiquidityParams memory shares = stored.backUp(farm, supply, units);
        IBinPool pool = stored.pool;
        _awaitCallback(address(pool));
        bytes memory data = abi.encode(msg.sender, msg.value, maxAmountA, maxAmountB);
        (amountA, amountB, ) = pool.addLiquidity(address(this), uint256(farm), shares, data);
        _mint(recipient, uint256(farm), units);
        emit Deposited(farm, recipient, units, amountA, amountB);

        if (msg.value != 0) _refundDeposit(_settingsOf(address(pool)), amountA, amountB);
    }

    /// @inheritdoc IBinFarms
    function withdraw(
        bytes32 farm,
        uint256 units,
        Payout calldata payout,
        uint256 deadline
    ) external locked(deadline) returns (uint256 amountA, uint256 amountB) {
        Farm storage stored = _farmOf(farm);
        if (units == 0) revert InvalidUnits(units);

        uint256 supply = _supplyOf(farm);
        _burn(msg.sender, uint256(farm), units);
        RemoveLiquidityParams memory shares = stored.releaseDown(supply, supply - units);
        IBinPool pool = stored.pool;
        (amountA, amountB) = _sell(pool, uint256(farm), shares, payout);
        emit Withdrawn(farm, msg.sender, units, amountA, amountB);

        _forwardUnwrapped(pool, payout, amountA, amountB);
    }

    /// @inheritdoc IMeter
    function extendMeter(bytes32 farm, uint256 lastWeek) external payable locked(block.timestamp) {
        _extendMeter(farm, lastWeek);
        _refund(0);
    }

    /// @dev The pool runs the factory's code, so `data` is what `deposit` gave it.
    function maverickV2AddLiquidityCallback(
        address tokenA,
        address tokenB,
        uint256 amountA,
        uint256 amountB,
        bytes calldata data
    ) external {
        _acceptCallback();
        (address payer, uint256 coinSent, uint256 maxA, uint256 maxB) = abi.decode(
            data,
            (address, uint256, uint256, uint256)
        );
        if (amountA > maxA || amountB > maxB) revert CostOverMaximum(amountA, amountB, maxA, maxB);
        _payPool(payer, coinSent, tokenA, amountA);
        _payPool(payer, coinSent, tokenB, amountB);
    }

    /// @inheritdoc IBinFarms
    function getFarm(
        bytes32 farm
    ) external view returns (address pool, uint32[] memory binIds, uint256[] memory rates) {
        Farm storage stored = _farmOf(farm);
        Layer storage layer = stored.layers[stored.top];
        (pool, binIds, rates) = (address(stored.pool), new uint32[](stored.binCount), new uint256[](stored.binCount));
        for (uint256 i = 0; i < binIds.length; ++i) (binIds[i], rates[i]) = (layer.parts[i].binId, layer.parts[i].rate);
    }
}
