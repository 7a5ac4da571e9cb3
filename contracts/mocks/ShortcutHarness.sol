// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Clones} from "@openzeppelin/contracts/proxy/Clones.sol";
import {IERC20} from "@openzeppelin/contracts/token/ERC20/IERC20.sol";
import {PoolClones} from "../bins/PoolClones.sol";
import {Settings} from "../bins/types/Settings.sol";
import {PoolKeys} from "../clamm/collections/PoolKeys.sol";
import {Legs} from "../clamm/types/Leg.sol";
import {MulDiv} from "../common/MulDiv.sol";
import {Tokens} from "../common/Tokens.sol";
import {Attempts} from "../escrow/fees/Attempts.sol";
import {FeeTier, PoolKey} from "../interfaces/clamm/ClammTypes.sol";
import {Hop} from "../interfaces/periphery/PeripheryTypes.sol";
import {Purchase, Purchases} from "../periphery/routing/Purchases.sol";

/// @notice Runs each helper that takes a shortcut, in assembly or otherwise, beside the plain way to do the same.
contract ShortcutHarness {
    function poolId(PoolKey calldata key) external pure returns (bytes32 quick, bytes32 plain) {
        return (PoolKeys.idInCalldata(key), keccak256(abi.encode(key)));
    }

    function legId(
        address tokenIn,
        address tokenOut,
        FeeTier calldata tier
    ) external pure returns (bytes32 quick, bytes32 plain) {
        quick = PoolKeys.idOfLeg(tokenIn, Legs.pack(tokenOut, tier.fee, tier.tickSpacing));
        plain = keccak256(
            tokenIn < tokenOut ? abi.encode(tokenIn, tokenOut, tier) : abi.encode(tokenOut, tokenIn, tier)
        );
    }

    function balance(address token, address account) external view returns (uint256 quick, uint256 plain) {
        return (Tokens.balanceOf(token, account), IERC20(token).balanceOf(account));
    }

    /// @dev `implementation` needs no code, since the clone is never called.
    function settings(
        address implementation,
        Settings memory given
    ) external returns (Settings memory quick, Settings memory plain) {
        address clone = PoolClones.create(implementation, given);
        PoolClones.readSettings(clone, quick);
        plain = abi.decode(Clones.fetchCloneArgs(clone), (Settings));
    }

    function cloneAddress(
        address implementation,
        Settings memory given
    ) external returns (address quick, address plain) {
        return (PoolClones.addressOf(address(this), implementation, given), PoolClones.create(implementation, given));
    }

    function hops(bytes calldata data) external pure returns (Hop[] memory quick, Hop[] memory plain) {
        quick = Purchases.hopsIn(data);
        (, plain) = abi.decode(data, (Purchase, Hop[]));
    }

    function attempt(address target, bytes calldata data) external returns (bool quick, bool plain) {
        (quick, ) = Attempts.tryMove(target, target, data);
        (plain, ) = target.call(data);
    }

    function mulDiv(uint256 a, uint256 b, uint256 divisor) external pure returns (uint256 down, uint256 up) {
        return (MulDiv.down(a, b, divisor), MulDiv.up(a, b, divisor));
    }
}
