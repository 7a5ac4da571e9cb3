// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {IBinPoolErrors} from "./bins/IBinPoolErrors.sol";

/// @title The bin pools' factory
/// @notice Creates and lists bin pools, and holds the protocol's rates. It has the ABI of Maverick V2's factory.
/// @dev A pool is named by its fees, spacing, lookback, tokens, kinds and permissions, and not by its opening tick.
/// Lists are in order of creation. A page is [startIndex, endIndex), cut to the list; 5,000 entries fit one call.
///
/// Ownership is OpenZeppelin's `Ownable`, whose `transferOwnership` takes effect at once. `offerOwnership` waits for
/// the new owner to accept. The owner sets the protocol's rates and receiver, and has no other power.
interface IBinFactory is IBinPoolErrors {
    event PoolCreated(
        address poolAddress,
        uint8 protocolFeeRatio,
        uint256 feeAIn,
        uint256 feeBIn,
        uint256 tickSpacing,
        uint256 lookback,
        int32 activeTick,
        address tokenA,
        address tokenB,
        uint8 kinds,
        address accessor
    );
    event SetFactoryProtocolFeeRatio(uint8 protocolFeeRatioD3);
    event SetFactoryProtocolFeeReceiver(address receiver);
    event SetFactoryProtocolLendingFeeRate(uint256 lendingFeeRateD18);

    /// @notice The owner made an offer, or withdrew it if `pendingOwner` is zero. `OwnershipTransferred` ends it too.
    event OwnershipOffered(address indexed owner, address indexed pendingOwner);

    /// @notice A swap fee is above 90%.
    error FactoryInvalidFee();

    /// @notice The spacing is not from 1 to 10,000.
    error FactoryInvalidTickSpacing(uint256 tickSpacing);

    /// @notice The lookback is zero.
    error FactoryInvalidLookback(uint256 lookback);

    /// @notice `kinds` is not from 1 to 15.
    error FactoryInvalidKinds(uint8 kinds);

    /// @notice Token A's address is not below token B's.
    error FactoryInvalidTokenOrder(address tokenA, address tokenB);

    /// @notice The address does not answer `decimals()` with a byte.
    error FactoryDecimalsUnreadable(address token);

    /// @notice A token has more than 30 decimals.
    error FactoryInvalidTokenDecimals(uint8 decimalsA, uint8 decimalsB);

    /// @notice A permissioned pool needs an accessor.
    error FactoryAccessorMustBeNonZero();

    /// @notice There is a pool with these settings already.
    error FactoryPoolAlreadyExists(
        uint256 feeAIn,
        uint256 feeBIn,
        uint256 tickSpacing,
        uint256 lookback,
        address tokenA,
        address tokenB,
        uint8 kinds,
        address accessor
    );

    /// @notice This factory did not create the pool.
    error FactoryUnknownPool(address pool);

    /// @notice The protocol's share is above 250 thousandths.
    error FactoryInvalidProtocolFeeRatio(uint8 protocolFeeRatioD3);

    /// @notice The loan rate is above 2%.
    error FactoryInvalidLendingFeeRate(uint256 protocolLendingFeeRateD18);

    /// @notice The owner has named nobody to receive the protocol's fees.
    error FactoryNoProtocolFeeReceiver();

    /// @notice Ownership can be renounced only while the protocol's share is zero.
    error FactoryProtocolFeeOnRenounce(uint8 protocolFeeRatioD3);

    /// @notice Ownership is not on offer to the caller. `pendingOwner` is zero if it is on offer to nobody.
    error FactoryNotPendingOwner(address caller, address pendingOwner);

    /// @notice Creates a pool that anyone can use.
    /// @param feeAIn The fee for paying A, with 18 decimals.
    /// @param lookback The seconds that the average takes to move by one tick, at its fastest.
    /// @param activeTick The pool opens at this tick's lower edge. Prices count both tokens in 18 decimals.
    /// @param kinds The kinds of bin allowed: the sum of 1 for static, 2 for right, 4 for left and 8 for both.
    function create(
        uint64 feeAIn,
        uint64 feeBIn,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds
    ) external returns (address pool);

    /// @notice The same, with one fee for both directions.
    function create(
        uint64 fee,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds
    ) external returns (address pool);

    /// @notice Creates a pool that reserves its liquidity, its swaps, both or neither for `accessor`. If both fees are
    /// zero, the accessor can set them at any time.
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
    ) external returns (address pool);

    /// @notice The same, reserving both.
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
    ) external returns (address pool);

    /// @notice The same, reserving both, with one fee for both directions.
    function createPermissioned(
        uint64 fee,
        uint16 tickSpacing,
        uint32 lookback,
        address tokenA,
        address tokenB,
        int32 activeTick,
        uint8 kinds,
        address accessor
    ) external returns (address pool);

    /// @notice Sets the protocol's share of swap fees, in thousandths, for new pools and for those that are updated.
    function setProtocolFeeRatio(uint8 ratioD3) external;

    /// @notice Sets the fee on flash loans, with 18 decimals, for new pools and for those that are updated.
    function setProtocolLendingFeeRate(uint256 rateD18) external;

    /// @notice Sets who is paid the protocol's fees. While it is address zero, they stay in the pools.
    function setProtocolFeeReceiver(address receiver) external;

    /// @notice Offers ownership to an account, in place of any earlier offer. Address zero withdraws the offer.
    /// @dev The owner keeps every power meanwhile. Any change of owner, renouncing included, ends the offer.
    function offerOwnership(address newOwner) external;

    /// @notice Makes the caller the owner, if it is the account that ownership is on offer to.
    function acceptOwnership() external;

    /// @notice Copies the protocol's share to a pool. Anyone may call it.
    function updateProtocolFeeRatioForPool(address pool) external;

    /// @notice Copies the loan rate to a pool. Anyone may call it.
    function updateProtocolLendingFeeRateForPool(address pool) external;

    /// @notice Pays a pool's protocol fees in both tokens to the receiver. Anyone may call it.
    function claimProtocolFeeForPool(address pool) external;

    /// @notice The same for one token, which works while the other is frozen.
    function claimProtocolFeeForPool(address pool, bool isTokenA) external;

    function protocolFeeRatioD3() external view returns (uint8);

    function protocolLendingFeeRateD18() external view returns (uint256);

    function protocolFeeReceiver() external view returns (address);

    /// @notice The account that may accept ownership, or address zero.
    function pendingOwner() external view returns (address);

    /// @notice The code that every pool delegates to. It cannot be changed.
    function poolImplementation() external view returns (address);

    /// @notice Whether this factory created the pool, permissioned or not.
    function isFactoryPool(address pool) external view returns (bool);

    /// @notice The number of permissionless pools.
    function poolCount() external view returns (uint256);

    function poolPermissionedCount() external view returns (uint256);

    /// @notice The number of a pair's pools with this accessor. Address zero counts the permissionless ones.
    function poolByTokenCount(address tokenA, address tokenB, address accessor) external view returns (uint256);

    /// @notice The permissionless pool with these settings, or address zero.
    function lookup(
        uint256 feeAIn,
        uint256 feeBIn,
        uint256 tickSpacing,
        uint256 lookback,
        address tokenA,
        address tokenB,
        uint8 kinds
    ) external view returns (address);

    /// @notice A page of a pair's permissionless pools.
    function lookup(
        address tokenA,
        address tokenB,
        uint256 startIndex,
        uint256 endIndex
    ) external view returns (address[] memory pools);

    /// @notice A page of all permissionless pools.
    function lookup(uint256 startIndex, uint256 endIndex) external view returns (address[] memory pools);

    /// @notice The permissioned pool that was created with these settings, or address zero.
    /// @param options The kinds, plus 16 if liquidity is reserved, plus 32 if swaps are.
    function lookupPermissioned(
        uint256 feeAIn,
        uint256 feeBIn,
        uint256 tickSpacing,
        uint256 lookback,
        address tokenA,
        address tokenB,
        uint8 options,
        address accessor
    ) external view returns (address);

    /// @notice A page of a pair's pools with this accessor.
    function lookupPermissioned(
        address tokenA,
        address tokenB,
        address accessor,
        uint256 startIndex,
        uint256 endIndex
    ) external view returns (address[] memory pools);

    /// @notice A page of all permissioned pools.
    function lookupPermissioned(uint256 startIndex, uint256 endIndex) external view returns (address[] memory pools);
}
