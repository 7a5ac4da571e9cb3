// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {contractAt} from "../common/Addresses.sol";
import {IClammAdmin} from "../interfaces/clamm/IClammAdmin.sol";
import {IClammPositions} from "../interfaces/clamm/IClammPositions.sol";
import {BatchEntry} from "./entry/BatchEntry.sol";
import {SwapEntry} from "./entry/SwapEntry.sol";

/// @notice The addresses of the three modules. They keep nothing of their own, so deployments can share them.
struct ClammModules {
    address positions;
    address admin;
    address views;
}

/// @notice The contract that users call, which answers all of `IClamm`. The code does not fit one contract, so swaps
/// and batches run here, and the rest by `delegatecall` in modules that are fixed at construction.
abstract contract ClammFront is SwapEntry, BatchEntry {
    address private immutable POSITIONS_MODULE;
    address private immutable ADMIN_MODULE;
    address private immutable VIEWS_MODULE;

    constructor(ClammModules memory modules) {
        POSITIONS_MODULE = contractAt(modules.positions);
        ADMIN_MODULE = contractAt(modules.admin);
        VIEWS_MODULE = contractAt(modules.views);
    }

    /// @dev OpenZeppelin's `Proxy` would do, but its assembly is not memory-safe, and the swap loop needs all to be.
    // solhint-disable-next-line no-complex-fallback
    fallback(bytes calldata input) external payable returns (bytes memory) {
        if (!LowLevelCall.delegatecallNoReturn(_moduleFor(msg.sig), input)) LowLevelCall.bubbleRevert();
        return LowLevelCall.returnData();
    }

    function _moduleFor(bytes4 selector) private view returns (address) {
        if (_isForPositions(selector)) return POSITIONS_MODULE;
        return _isForAdmin(selector) ? ADMIN_MODULE : VIEWS_MODULE;
    }

    function _isForPositions(bytes4 selector) private pure returns (bool) {
        return
            selector == IClammPositions.createPosition.selector ||
            selector == IClammPositions.claimFee.selector ||
            selector == IClammPositions.removePosition.selector ||
            selector == IClammPositions.changeLiquidity.selector ||
            selector == IClammPositions.transferPosition.selector ||
            selector == IClammPositions.updatePositionSecondsPerLiquidity.selector ||
            selector == IClammPositions.removePositionToCredit.selector ||
            selector == IClammPositions.withdrawCredit.selector ||
            selector == IClammPositions.createPositionByAmounts.selector ||
            selector == IClammPositions.addLiquidityByAmounts.selector;
    }

    function _isForAdmin(bytes4 selector) private pure returns (bool) {
        return
            selector == IClammAdmin.createPool.selector ||
            selector == IClammAdmin.settlePool.selector ||
            selector == IClammAdmin.withdrawProtocolFee.selector ||
            selector == IClammAdmin.withdrawProtocolFeeToCredit.selector ||
            selector == IClammAdmin.addFeeTier.selector ||
            selector == IClammAdmin.addUntimedFeeTier.selector ||
            selector == IClammAdmin.removeFeeTier.selector ||
            selector == IClammAdmin.startClock.selector ||
            selector == IClammAdmin.changeProtocolFee.selector ||
            selector == IClammAdmin.changeFeeReceiver.selector ||
            selector == IClammAdmin.changeDefaultFeeReceiver.selector ||
            selector == IClammAdmin.changeAdmin.selector ||
            selector == IClammAdmin.offerAdmin.selector ||
            selector == IClammAdmin.acceptAdmin.selector;
    }
}
