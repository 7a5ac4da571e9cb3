// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC721Receiver} from "@openzeppelin/contracts/token/ERC721/IERC721Receiver.sol";
import {Script} from "./Script.sol";

/// @notice Accepts ERC-721 tokens, and runs its script when one arrives.
contract TokenHolder is IERC721Receiver, Script {
    event TokenReceived(address operator, address from, uint256 id, bytes data);

    function onERC721Received(
        address operator,
        address from,
        uint256 id,
        bytes calldata data
    ) external returns (bytes4) {
        emit TokenReceived(operator, from, id, data);
        _trigger();
        return this.onERC721Received.selector;
    }
}
