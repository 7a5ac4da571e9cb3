// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Ownable} from "@openzeppelin/contracts/access/Ownable.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {SafeERC20} from "@openzeppelin/contracts/token/ERC20/utils/SafeERC20.sol";
import {contractAt} from "../common/Addresses.sol";
import {BinPool} from "./BinPool.sol";
import {PoolClones} from "./PoolClones.sol";
import {PoolRegistry} from "./PoolRegistry.sol";
import {Scales} from "./types/Scale.sol";
import {ALL_KINDS, Identity, MAX_SWAP_FEE, RESERVED_LIQUIDITY, RESERVED_SWAPS, Rules} from "./types/Settings.sol";

/// @notice All of the bin pools' factory but the creation of the pools' code. `IBinFactory` describes it.
abstract contract BinFactoryBase is PoolRegistry, Ownable(msg.sender) {
    /// @dev At this spacing a tick's top price is 2.7 times its bottom price.
    uint256 private constant MAX_SPACING = 10_000;
    /// @dev A quarter of the fee, in thousandths.
    uint256 private constant MAX_PROTOCOL_FEE_RATIO = 250;
    /// @dev 2%.
    uint256 private constant MAX_LENDING_FEE_RATE = 0.02e18;

    address internal immutable IMPLEMENTATION;

    uint8 public protocolFeeRatioD3;
    uint64 private _lendingFeeRate;
    address public protocolFeeReceiver;
    address public pendingOwner;

    /// @param implementation A `BinPool` that this contract creates, now or later: a pool obeys its code's creator.
    constructor(address implementation) {
        IMPLEMENTATION = implementation;
    }

    function create(
        uint64 feeAIn,
        uint64 feeBIn,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds
    ) public returns (address) {
        return
            _create(Identity(feeAIn, feeBIn, tickSpacing, lookback, tokenA, tokenB, kinds, address(0)), activeTick, 0);
    }

    function create(
        uint64 fee,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds
    ) external returns (address) {
        return create(fee, fee, tickSpacing, lookback, tokenA, tokenB, activeTick, kinds);
    }

    function createPermissioned(
        uint64 feeAIn,
        uint64 feeBIn,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds,
        address accessor,
        bool permissionedLiquidity,
        bool permissionedSwap
    ) public returns (address) {
        if (accessor == address(0)) revert FactoryAccessorMustBeNonZero();
        Identity memory id = Identity(feeAIn, feeBIn, tickSpacing, lookback, tokenA, tokenB, kinds, accessor);
        uint8 reserved = (permissionedLiquidity ? RESERVED_LIQUIDITY : 0) | (permissionedSwap ? RESERVED_SWAPS : 0);
        return _create(id, activeTick, reserved);
    }

    function createPermissioned(
        uint64 feeAIn,
        uint64 feeBIn,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds,
        address accessor
    ) public returns (address) {
        return
            createPermissioned(
                feeAIn,
                feeBIn,
                tickSpacing,
                lookback,
                tokenA,
                tokenB,
                activeTick,
                kinds,
                accessor,
                true,
                true
            );
    }

    function createPermissioned(
        uint64 fee,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds,
        address accessor
    ) external returns (address) {
        return createPermissioned(fee, fee, tickSpacing, lookback, tokenA, tokenB, activeTick, kinds, accessor);
    }

    function setProtocolFeeRatio(uint8 ratioD3) external onlyOwner {
        if (ratioD3 > MAX_PROTOCOL_FEE_RATIO) revert FactoryInvalidProtocolFeeRatio(ratioD3);
        protocolFeeRatioD3 = ratioD3;
        emit SetFactoryProtocolFeeRatio(ratioD3);
    }

    function setProtocolLendingFeeRate(uint256 rateD18) external onlyOwner {
        if (rateD18 > MAX_LENDING_FEE_RATE) revert FactoryInvalidLendingFeeRate(rateD18);
        // The cast is safe: the maximum has 55 bits.
        _lendingFeeRate = uint64(rateD18);
        emit SetFactoryProtocolLendingFeeRate(rateD18);
    }

    function setProtocolFeeReceiver(address receiver) external onlyOwner {
        protocolFeeReceiver = receiver;
        emit SetFactoryProtocolFeeReceiver(receiver);
    }

    function offerOwnership(address newOwner) external onlyOwner {
        pendingOwner = newOwner;
        emit OwnershipOffered(msg.sender, newOwner);
    }

    function acceptOwnership() external {
        if (msg.sender != pendingOwner) revert FactoryNotPendingOwner(msg.sender, pendingOwner);
        _transferOwnership(msg.sender);
    }

    function updateProtocolFeeRatioForPool(address pool) external {
        _known(pool).setProtocolFeeRatio(protocolFeeRatioD3);
    }

    function updateProtocolLendingFeeRateForPool(address pool) external {
        _known(pool).setLendingFeeRate(_lendingFeeRate);
    }

    function claimProtocolFeeForPool(address pool) external {
        claimProtocolFeeForPool(pool, true);
        claimProtocolFeeForPool(pool, false);
    }

    function protocolLendingFeeRateD18() external view returns (uint256) {
        return _lendingFeeRate;
    }

    function poolImplementation() external view returns (address) {
        return IMPLEMENTATION;
    }

    function claimProtocolFeeForPool(address pool, bool isTokenA) public {
        if (protocolFeeReceiver == address(0)) revert FactoryNoProtocolFeeReceiver();
        _known(pool).collectProtocolFee(protocolFeeReceiver, isTokenA);
    }

    /// @notice Gives up ownership for good. The protocol's share must be zero, since nobody could lower it afterwards.
    function renounceOwnership() public override onlyOwner {
        if (protocolFeeRatioD3 != 0) revert FactoryProtocolFeeOnRenounce(protocolFeeRatioD3);
        super.renounceOwnership();
    }

    /// @dev Every change of owner comes through here, so no offer outlives the owner who made it.
    function _transferOwnership(address newOwner) internal override {
        delete pendingOwner;
        super._transferOwnership(newOwner);
    }

    /// @param id With only the kinds in its options.
    /// @param reserved The rest of its options.
    function _create(Identity memory id, int32 activeTick, uint8 reserved) private returns (address pool) {
        uint8 kinds = id.options;
        if (id.feeAIn > MAX_SWAP_FEE || id.feeBIn > MAX_SWAP_FEE) revert FactoryInvalidFee();
        if (id.spacing == 0 || id.spacing > MAX_SPACING) revert FactoryInvalidTickSpacing(id.spacing);
        if (id.lookback == 0) revert FactoryInvalidLookback(id.lookback);
        if (kinds == 0 || kinds > ALL_KINDS) revert FactoryInvalidKinds(kinds);
        if (id.tokenA >= id.tokenB) revert FactoryInvalidTokenOrder(id.tokenA, id.tokenB);
        (uint8 decimalsA, uint8 decimalsB) = (_decimalsOf(id.tokenA), _decimalsOf(id.tokenB));
        if (decimalsA > Scales.MAX_DECIMALS || decimalsB > Scales.MAX_DECIMALS) {
            revert FactoryInvalidTokenDecimals(decimalsA, decimalsB);
        }
        id.options = kinds | reserved;
        _checkNew(id);

        // A clone of an address without code would accept `initialize`, and be listed.
        pool = PoolClones.create(contractAt(IMPLEMENTATION), Rules.pack(id, decimalsA, decimalsB));
        BinPool(pool).initialize(activeTick, protocolFeeRatioD3, _lendingFeeRate);
        _register(id, pool);
        emit PoolCreated(
            pool,
            protocolFeeRatioD3,
            id.feeAIn,
            id.feeBIn,
            id.spacing,
            id.lookback,
            activeTick,
            id.tokenA,
            id.tokenB,
            kinds,
            id.accessor
        );
    }

    function _known(address pool) private view returns (BinPool) {
        if (!isFactoryPool[pool]) revert FactoryUnknownPool(pool);
        return BinPool(pool);
    }

    function _decimalsOf(address token) private view returns (uint8) {
        (bool success, uint8 decimals) = SafeERC20.tryGetDecimals(IERC20(token));
        if (!success) revert FactoryDecimalsUnreadable(token);
        return decimals;
    }
}
