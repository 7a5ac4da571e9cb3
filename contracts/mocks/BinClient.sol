// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Tokens} from "../common/Tokens.sol";
import {BinState} from "../interfaces/bins/BinTypes.sol";
import {IBinPool} from "../interfaces/IBinPool.sol";
import {Wallet} from "./Wallet.sol";

/// @notice Answers a bin pool's callbacks out of its own balance, after running its script.
contract BinClient is Wallet {
    uint256 public shortfallA;
    uint256 public shortfallB;

    event CalledBack(bytes input);

    /// @notice How much too little to pay of each token. A swap's input counts as A.
    function setShortfalls(uint256 a, uint256 b) external {
        (shortfallA, shortfallB) = (a, b);
    }

    function maverickV2SwapCallback(address tokenIn, uint256 amountIn, uint256, bytes calldata) external {
        _pay(tokenIn, amountIn, address(0), 0);
    }

    function maverickV2AddLiquidityCallback(address a, address b, uint256 dueA, uint256 dueB, bytes calldata) external {
        _pay(a, dueA, b, dueB);
    }

    function maverickV2FlashLoanCallback(
        address a,
        address b,
        uint256,
        uint256 dueA,
        uint256,
        uint256 dueB,
        bytes calldata
    ) external {
        _pay(a, dueA, b, dueB);
    }

    /// @notice Every bin of a pool in one call, which is much quicker for a test than a call for each.
    function binsOf(IBinPool pool) external view returns (BinState[] memory bins) {
        bins = new BinState[](pool.getState().binCounter);
        for (uint32 i = 0; i < bins.length; ++i) bins[i] = pool.getBin(i + 1);
    }

    function _pay(address a, uint256 dueA, address b, uint256 dueB) private {
        emit CalledBack(msg.data);
        _trigger();
        if (dueA > shortfallA) Tokens.send(a, msg.sender, dueA - shortfallA);
        if (dueB > shortfallB) Tokens.send(b, msg.sender, dueB - shortfallB);
    }
}
