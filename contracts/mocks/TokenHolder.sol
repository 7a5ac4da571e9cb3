// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IERC721Receiver} from "@openzeppelin/contracts/token/ERC721/IERC721Receiver.sol";
import {Script} from "./Script.sol";

/// @notice Accepts ERC-721 tokens, and runs its script when one arrives.
contract TokenHolder is IERC721Receiver, Script {
    function onERC721Received(address, address, uint256, bytes calldata) external returns (bytes4) {
        _trigger();
        return this.onERC721Received.selector;
    }
}
