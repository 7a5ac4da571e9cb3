// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice Charges the cap and admits everyone, so that the benchmark shows what asking a hook costs.
contract MinimalHook {
    /// @dev What each swap adds to the memo.
    uint96 private immutable STEP;

    error CallFailed();

    constructor(uint96 step) {
        STEP = step;
    }

    /// @notice For creating its pool. Anyone may, since it holds nothing.
    function run(address exchange, bytes calldata input) external {
        // solhint-disable-next-line avoid-low-level-calls
        (bool success, ) = exchange.call(input);
        if (!success) revert CallFailed();
    }

    function beforeSwap(
        bytes32,
        address,
        bool,
        uint256,
        bool,
        uint128,
        uint256,
        uint96 memo
    ) external view returns (uint256, uint96) {
        return (type(uint256).max, memo + STEP);
    }

    function beforeDeposit(bytes32, address, address, int24, int24, uint256) external pure returns (bool) {
        return true;
    }
}
