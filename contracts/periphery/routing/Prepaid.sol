// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {IBinPoolActions} from "../../interfaces/bins/IBinPoolActions.sol";

/// @notice The call that every exact input makes to a bin pool, once the pool has been paid.
library Prepaid {
    /// @notice `pool.swap(to, SwapParams(amount, aIn, false, tickLimit), "")`, with no limit on the tick.
    /// @dev Solidity would build the order in memory, copy it into the call, and allocate again for the answer.
    function sell(
        address pool,
        bool aIn,
        uint256 amount,
        address to
    ) internal returns (uint256 filled, uint256 output) {
        bytes4 selector = IBinPoolActions.swap.selector;
        int256 tickLimit = aIn ? type(int32).max : type(int32).min;
        bool success;
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let data := mload(0x40)
            mstore(data, selector)
            mstore(add(data, 0x04), shr(96, shl(96, to)))
            mstore(add(data, 0x24), amount)
            mstore(add(data, 0x44), iszero(iszero(aIn)))
            mstore(add(data, 0x64), false) // exactOutput
            mstore(add(data, 0x84), tickLimit)
            mstore(add(data, 0xa4), 0xc0) // where the callback's data is
            mstore(add(data, 0xc4), 0) // and its length
            success := call(gas(), pool, 0, data, 0xe4, 0x00, 0x40)
            success := and(success, gt(returndatasize(), 0x3f))
            filled := mload(0x00)
            output := mload(0x20)
        }
        if (!success) LowLevelCall.bubbleRevert();
    }
}
