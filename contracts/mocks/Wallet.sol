// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Address} from "@openzeppelin/contracts/utils/Address.sol";
import {Script} from "./Script.sol";

/// @notice An account that is a contract. It runs its script when coin arrives, unless told to refuse the coin.
contract Wallet is Script {
    struct Call {
        address target;
        uint256 value;
        bytes data;
    }

    bool public refusesCoin;

    event Received(uint256 amount);

    error CoinRefused();

    receive() external payable {
        if (refusesCoin) revert CoinRefused();
        emit Received(msg.value);
        _trigger();
    }

    function setRefusesCoin(bool refuses) external {
        refusesCoin = refuses;
    }

    /// @notice Makes several calls in one transaction.
    function run(Call[] calldata calls) external payable {
        for (uint256 i = 0; i < calls.length; ++i) {
            Address.functionCallWithValue(calls[i].target, calls[i].data, calls[i].value);
        }
    }
}
