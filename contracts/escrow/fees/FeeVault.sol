// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../../common/Tokens.sol";

/// @notice Holds one token's recorded fees for the distributor that deployed this code.
/// @dev Fees are measured by balance, and some balances answer at two addresses: the native coin of some chains is also
/// an ERC-20. At one shared address, they could be recorded twice and claimed out of other people's shares.
contract FeeVault {
    address private immutable DISTRIBUTOR = msg.sender;

    error NotDistributor(address caller);

    receive() external payable {}

    function pay(address token, address recipient, uint256 amount) external {
        if (msg.sender != DISTRIBUTOR) revert NotDistributor(msg.sender);
        Tokens.send(token, recipient, amount);
    }
}
