// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Hop} from "../../interfaces/periphery/PeripheryTypes.sol";

/// @notice The caller's side of an exact output, which a callback cannot see for itself.
struct Purchase {
    address buyer;
    address tokenIn;
    uint256 maxAmountIn;
    uint256 coinSent;
}

/// @notice What the router hands a bin pool for its callback: `abi.encode(purchase, hops)`, with the hops still to buy.
library Purchases {
    /// @dev `data` must be the router's own encoding, in which the count of hops is the sixth word, and they follow it.
    function hopsIn(bytes calldata data) internal pure returns (Hop[] calldata hops) {
        // Solidity can decode only into memory.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            hops.length := calldataload(add(data.offset, 0xa0))
            hops.offset := add(data.offset, 0xc0)
        }
    }
}
