// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {TestToken} from "./TestToken.sol";

/// @notice A token whose ledger can also be reached through a second address, its `door`.
contract TwinToken is TestToken("TWIN", 18) {
    TwinDoor public immutable DOOR = new TwinDoor();

    function moveForDoor(address from, address to, uint256 amount) external {
        assert(msg.sender == address(DOOR));
        _update(from, to, amount);
    }
}

/// @notice The second address. It also poses as wrapped coin, with a `withdraw` that can be set to cheat.
contract TwinDoor {
    TwinToken private immutable LEDGER = TwinToken(msg.sender);

    uint256 private _tokensTaken;
    uint256 private _coinGiven;

    function setWithdrawal(uint256 tokensTaken) external payable {
        (_tokensTaken, _coinGiven) = (tokensTaken, msg.value);
    }

    function withdraw(uint256) external {
        LEDGER.moveForDoor(msg.sender, address(0), _tokensTaken);
        (bool sent, ) = msg.sender.call{value: _coinGiven}("");
        assert(sent);
    }

    function transfer(address to, uint256 amount) external returns (bool) {
        LEDGER.moveForDoor(msg.sender, to, amount);
        return true;
    }

    function transferFrom(address from, address to, uint256 amount) external returns (bool) {
        LEDGER.moveForDoor(from, to, amount);
        return true;
    }

    function balanceOf(address account) external view returns (uint256) {
        return LEDGER.balanceOf(account);
    }

    function decimals() external view returns (uint8) {
        return LEDGER.decimals();
    }
}
