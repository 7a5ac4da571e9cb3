// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {TestToken} from "./TestToken.sol";

/// @notice A token whose transfers work, and take as much more gas as is chosen.
contract DearToken is TestToken("DEAR", 18) {
    uint256 private _extraGas;

    function setExtraGas(uint256 extraGas) external {
        _extraGas = extraGas;
    }

    function transfer(address to, uint256 amount) public override returns (bool) {
        uint256 start = gasleft();
        uint256 extraGas = _extraGas;
        // Hashing much at a time spends the gas in few steps, which is quicker to run.
        bytes memory filler = new bytes(extraGas == 0 ? 0 : 8_192);
        while (start - gasleft() < extraGas) filler[0] = keccak256(filler)[0];
        return super.transfer(to, amount);
    }
}
