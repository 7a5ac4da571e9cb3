// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {ERC6909TokenSupply} from "@openzeppelin/contracts/token/ERC6909/extensions/ERC6909TokenSupply.sol";
import {Tokens} from "../../common/Tokens.sol";
import {IMeter} from "../../interfaces/IMeter.sol";
import {Counting} from "../../meter/Counting.sol";
import {Earner, Earning} from "../../meter/Earning.sol";
import {Meter} from "../../meter/Meter.sol";
import {Tally} from "../../meter/Tally.sol";
import {Farm} from "./Farm.sol";

/// @notice The bin farms' units, and the meter of who held them when.
/// @dev To a meter, an account is a position that is always in range, and its units are its liquidity. It is never
/// young, since a gift could make it so.
abstract contract FarmUnits is IMeter, ERC6909TokenSupply {
    using Counting for Meter;
    using Earning for Meter;

    mapping(bytes32 farm => Farm) internal _farms;

    /// @inheritdoc IMeter
    function getSeconds(
        bytes32 farm,
        address account,
        uint256 id,
        uint256,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256[] memory) {
        Meter storage meter = _farmOf(farm).meter;
        if (id != 0) revert NotHolder(account, id);
        return meter.earnedSeconds(_earnerOf(account, uint256(farm)), firstWeek, weekCount, _supplyOf(farm), 0);
    }

    /// @inheritdoc IMeter
    function getIdleSeconds(
        bytes32 farm,
        uint256 firstWeek,
        uint256 weekCount
    ) external view returns (uint256[] memory) {
        return _farmOf(farm).meter.idleSeconds(firstWeek, weekCount, _supplyOf(farm));
    }

    /// @inheritdoc IMeter
    function getMeterEnd(bytes32 farm) external view returns (uint256 lastWeek) {
        return _farmOf(farm).meter.end();
    }

    function _extendMeter(bytes32 farm, uint256 lastWeek) internal {
        Farm storage stored = _farmOf(farm);
        stored.meter.extend(farm, lastWeek, _supplyOf(farm), 0);
        stored.wasMetered = true;
    }

    /// @dev Every mint, burn and transfer comes here. Balances change first, so that one which falls short is refused.
    function _update(address from, address to, uint256 id, uint256 amount) internal override {
        if (to != address(0)) Tokens.checkRecipient(to);
        Farm storage farm = _farms[bytes32(id)];
        if (!farm.wasMetered || amount == 0 || from == to) return super._update(from, to, id, amount);

        Tally tally = farm.meter.advance(totalSupply(id), 0);
        super._update(from, to, id, amount);
        if (from != address(0)) _record(farm.meter, tally, from, id, balanceOf(from, id) + amount);
        if (to != address(0)) _record(farm.meter, tally, to, id, balanceOf(to, id) - amount);
    }

    function _farmOf(bytes32 farm) internal view returns (Farm storage stored) {
        stored = _farms[farm];
        if (address(stored.pool) == address(0)) revert FarmNotFound(farm);
    }

    function _supplyOf(bytes32 farm) internal view returns (uint256) {
        return totalSupply(uint256(farm));
    }

    function _record(Meter storage meter, Tally tally, address account, uint256 id, uint256 before) private {
        meter.record(tally, Earner(uint160(account), before, 0, 0), balanceOf(account, id), 0);
    }

    function _earnerOf(address account, uint256 id) private view returns (Earner memory) {
        return Earner(uint160(account), balanceOf(account, id), 0, 0);
    }
}
