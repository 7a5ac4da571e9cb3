// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @notice A list of ticks in memory, for a loop that cannot know its length beforehand.
library TickLists {
    /// @notice The list with one more tick. The list passed in must not be used again.
    /// @dev A list that ends where free memory begins grows in place; any other is copied there first. The swap loop
    /// allocates nothing else, so it copies only the empty list. Solady's general version costs more.
    function append(int24[] memory list, int24 tick) internal pure returns (int24[] memory longer) {
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            let length := mload(list)
            let size := shl(5, add(length, 1))
            longer := list
            if or(iszero(length), xor(add(list, size), mload(0x40))) {
                longer := mload(0x40)
                mcopy(longer, list, size)
            }
            mstore(longer, add(length, 1))
            mstore(add(longer, size), signextend(2, tick))
            mstore(0x40, add(add(longer, size), 0x20))
        }
    }
}
