// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

/// @title A rehearsal of several transactions
/// @notice It is never deployed. The SDK has a node pretend that an account has this code, to learn what a call will
/// cost once the approvals before it have been sent.
contract Rehearsal {
    struct Step {
        address to;
        uint256 value;
        bytes data;
    }

    /// @notice Takes a refund of coin, as an account without code would.
    receive() external payable {} // solhint-disable-line no-empty-blocks

    /// @return gasUsed What the last step took, or zero if any failed.
    function rehearse(Step[] calldata steps) external returns (uint256 gasUsed) {
        for (uint256 i = 0; i < steps.length; ++i) {
            uint256 before = gasleft();
            // solhint-disable-next-line avoid-low-level-calls
            (bool success, ) = steps[i].to.call{value: steps[i].value}(steps[i].data);
            gasUsed = before - gasleft();
            if (!success) return 0;
        }
    }

    /// @notice Takes a position's token, likewise.
    function onERC721Received(address, address, uint256, bytes calldata) external pure returns (bytes4) {
        return msg.sig;
    }
}
