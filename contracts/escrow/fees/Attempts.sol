// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IFeeDistributor} from "../../interfaces/IFeeDistributor.sol";

/// @notice Calls that move a token, and that the token may spoil without spoiling the transaction.
library Attempts {
    /// @dev Several times what an ordinary token needs, and the most that a hostile one can burn in one move.
    uint256 private constant GAS_CAP = 1_000_000;
    /// @dev Covers the 64th that a call holds back, and the cost of making it.
    uint256 private constant GAS_NEEDED = GAS_CAP + GAS_CAP / 32;

    /// @dev A node estimates the least gas with which a transaction does not revert. If a starved call counted as a
    /// refusal, that estimate would skip healthy tokens. A starved call hands back only a 64th of its gas for each
    /// level of its depth, so one that hands back a quarter has refused.
    /// @return moved Whether the call succeeded.
    /// @return answer The first word that it returned. It means nothing if the call failed, or returned none.
    function tryMove(address token, address target, bytes memory data) internal returns (bool moved, uint256 answer) {
        uint256 gasBefore = gasleft();
        // Only one word is copied, since the size of a refusal is the token's to choose.
        // solhint-disable-next-line no-inline-assembly
        assembly ("memory-safe") {
            moved := call(GAS_CAP, target, 0, add(data, 0x20), mload(data), 0, 0x20)
            answer := mload(0)
        }
        if (!moved && gasBefore < GAS_NEEDED && gasleft() < gasBefore / 4) {
            revert IFeeDistributor.InsufficientGas(token, GAS_NEEDED);
        }
    }
}
