// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

struct V4Key {
    address currency0;
    address currency1;
    uint24 fee;
    int24 tickSpacing;
    address hooks;
}

struct V4Swap {
    bool zeroForOne;
    int256 amountSpecified;
    uint160 sqrtPriceLimitX96;
}

struct V4Change {
    int24 tickLower;
    int24 tickUpper;
    int256 liquidityDelta;
    bytes32 salt;
}

/// @notice The calls that the router makes, from the pool manager's published ABI.
interface IV4Manager {
    function unlock(bytes calldata data) external;
    function swap(V4Key calldata key, V4Swap calldata order, bytes calldata hookData) external returns (int256);
    function modifyLiquidity(
        V4Key calldata key,
        V4Change calldata change,
        bytes calldata hookData
    ) external returns (int256);
    function sync(address currency) external;
    function settle() external payable returns (uint256);
    function take(address currency, address to, uint256 amount) external;
}

interface IPullable {
    function transferFrom(address from, address to, uint256 amount) external returns (bool);
}

/// @notice Uniswap v4's best case, for the benchmark only: the least that a wallet needs in order to trade with an
/// amount limit. It has no deadline, refund or list of positions, and trusts tokens to revert when they fail.
/// @dev Each entry point passes its own calldata, followed by the caller's address, through `unlock`.
contract MinimalV4Router {
    struct Single {
        V4Key key;
        V4Swap order;
        uint256 amountLimit;
    }

    struct Modification {
        V4Key key;
        V4Change change;
    }

    /// @dev The lowest price that the manager accepts as a limit.
    uint160 private constant NO_LIMIT_DOWN = 4295128740;

    IV4Manager private immutable MANAGER;

    error NotManager();
    error NotOwner();
    error LimitMissed();

    constructor(IV4Manager manager) {
        MANAGER = manager;
    }

    function swap(Single calldata) external payable {
        _unlock();
    }

    /// @notice Sells the lower currency in each pool.
    function swapRoute(V4Key[] calldata, uint256 /* amountIn */, uint256 /* minimumOut */) external {
        _unlock();
    }

    /// @notice The change's salt must be the caller's address.
    function modify(Modification calldata) external payable {
        _unlock();
    }

    // solhint-disable no-inline-assembly

    function unlockCallback(bytes calldata data) external returns (bytes memory) {
        if (msg.sender != address(MANAGER)) revert NotManager();
        bytes4 selector;
        address user;
        uint256 start;
        assembly ("memory-safe") {
            selector := calldataload(data.offset)
            start := add(data.offset, 4)
            user := shr(96, calldataload(sub(add(data.offset, data.length), 20)))
        }
        if (selector == this.swap.selector) _swap(start, user);
        else if (selector == this.modify.selector) _modify(start, user);
        else _swapRoute(start, user);
        assembly ("memory-safe") {
            mstore(0x00, 0x20)
            mstore(0x20, 0)
            return(0x00, 0x40)
        }
    }

    function _swap(uint256 start, address user) private {
        Single calldata single;
        assembly ("memory-safe") {
            single := start
        }
        int256 delta = _forward(IV4Manager.swap.selector, start, 8 * 32);
        (int256 amount0, int256 amount1) = (delta >> 128, int128(delta));
        (int256 paid, int256 received) = single.order.zeroForOne ? (amount0, amount1) : (amount1, amount0);
        unchecked {
            bool exactIn = single.order.amountSpecified < 0;
            if (exactIn ? uint256(received) < single.amountLimit : uint256(-paid) > single.amountLimit)
                revert LimitMissed();
        }
        _square(single.key.currency0, amount0, user);
        _square(single.key.currency1, amount1, user);
    }

    function _swapRoute(uint256 start, address user) private {
        V4Key[] calldata keys;
        int256 amountIn;
        int256 minimumOut;
        assembly ("memory-safe") {
            amountIn := calldataload(add(start, 0x20))
            minimumOut := calldataload(add(start, 0x40))
            keys.length := calldataload(add(start, 0x60))
            keys.offset := add(start, 0x80)
        }
        unchecked {
            int256 amount = amountIn;
            for (uint256 i = 0; i < keys.length; ++i) amount = _sell(keys[i], amount);
            if (amount < minimumOut) revert LimitMissed();
            _square(keys[0].currency0, -amountIn, user);
            _square(keys[keys.length - 1].currency1, amount, user);
        }
    }

    function _modify(uint256 start, address user) private {
        Modification calldata modification;
        assembly ("memory-safe") {
            modification := start
        }
        if (modification.change.salt != bytes32(uint256(uint160(user)))) revert NotOwner();
        int256 delta = _forward(IV4Manager.modifyLiquidity.selector, start, 9 * 32);
        _square(modification.key.currency0, delta >> 128, user);
        _square(modification.key.currency1, int128(delta), user);
    }

    /// @dev Pays the manager a negative amount, or takes a positive one.
    function _square(address currency, int256 amount, address user) private {
        address manager = address(MANAGER);
        unchecked {
            if (amount > 0) {
                _call(manager, 0, IV4Manager.take.selector, uint160(currency), uint160(user), uint256(amount), 3);
            } else if (amount < 0) {
                uint256 owed = uint256(-amount);
                if (currency != address(0)) {
                    _call(manager, 0, IV4Manager.sync.selector, uint160(currency), 0, 0, 1);
                    _call(currency, 0, IPullable.transferFrom.selector, uint160(user), uint160(manager), owed, 3);
                }
                _call(manager, currency == address(0) ? owed : 0, IV4Manager.settle.selector, 0, 0, 0, 0);
            }
        }
    }

    function _unlock() private {
        (IV4Manager manager, bytes4 selector) = (MANAGER, IV4Manager.unlock.selector);
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            mstore(add(input, 0x04), 0x20)
            mstore(add(input, 0x24), add(calldatasize(), 20))
            calldatacopy(add(input, 0x44), 0, calldatasize())
            mstore(add(add(input, 0x44), calldatasize()), shl(96, caller()))
            if iszero(call(gas(), manager, 0, input, add(calldatasize(), 0x64), 0, 0)) {
                revert(0, 0)
            }
        }
    }

    /// @dev Calls the manager with `size` bytes of calldata and empty hook data, and returns the first word back.
    function _forward(bytes4 selector, uint256 start, uint256 size) private returns (int256 delta) {
        IV4Manager manager = MANAGER;
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            calldatacopy(add(input, 4), start, size)
            mstore(add(input, add(size, 0x04)), add(size, 0x20))
            mstore(add(input, add(size, 0x24)), 0)
            if iszero(call(gas(), manager, 0, input, add(size, 0x44), 0x00, 0x20)) {
                revert(0, 0)
            }
            delta := mload(0x00)
        }
    }

    function _sell(V4Key calldata key, int256 amountIn) private returns (int256 amountOut) {
        (IV4Manager manager, bytes4 selector) = (MANAGER, IV4Manager.swap.selector);
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            calldatacopy(add(input, 0x04), key, 0xa0)
            mstore(add(input, 0xa4), true)
            mstore(add(input, 0xc4), sub(0, amountIn))
            mstore(add(input, 0xe4), NO_LIMIT_DOWN)
            mstore(add(input, 0x104), 0x120)
            mstore(add(input, 0x124), 0)
            if iszero(call(gas(), manager, 0, input, 0x144, 0x00, 0x20)) {
                revert(0, 0)
            }
            amountOut := signextend(15, mload(0x00))
        }
    }

    function _call(
        address target,
        uint256 value,
        bytes4 selector,
        uint256 a,
        uint256 b,
        uint256 c,
        uint256 words
    ) private {
        assembly ("memory-safe") {
            let input := mload(0x40)
            mstore(input, selector)
            mstore(add(input, 0x04), a)
            mstore(add(input, 0x24), b)
            mstore(add(input, 0x44), c)
            if iszero(call(gas(), target, value, input, add(4, shl(5, words)), 0, 0)) {
                revert(0, 0)
            }
        }
    }
}
