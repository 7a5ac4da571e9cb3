// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {LowLevelCall} from "@openzeppelin/contracts/utils/LowLevelCall.sol";
import {contractAt} from "../common/Addresses.sol";
import {IClammAdmin} from "../interfaces/clamm/IClammAdmin.sol";
import {IClammPositions} from "../interfaces/clamm/IClammPositions.sol";
import {BatchEntry} from "./entry/BatchEntry.sol";
import {SwapEntry} from "./entry/SwapEntry.sol";
import {generationOf} from "./Generation.sol";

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

    /// @param modulesGeneration That of every module. In a mix, one would misread what another has stored.
    constructor(ClammModules memory modules, uint256 modulesGeneration) {
        POSITIONS_MODULE = _moduleAt(modules.positions, modulesGeneration);
        ADMIN_MODULE = _moduleAt(modules.admin, modulesGeneration);
        VIEWS_MODULE = _moduleAt(modules.views, modulesGeneration);
    }

    /// @dev OpenZeppelin's `Proxy` would do, but its assembly is not memory-safe, and the swap loop needs all to be.
    // solhint-disable-next-line no-complex-fallback
    fallback(bytes calldata input) external payable returns (bytes memory) {
        if (!LowLevelCall.delegatecallNoReturn(_moduleFor(uint32(msg.sig)), input)) LowLevelCall.bubbleRevert();
        return LowLevelCall.returnData();
    }

    function _moduleAt(address module, uint256 expected) private view returns (address) {
        if (generationOf(contractAt(module)) != expected) revert WrongGeneration(module);
        return module;
    }

    /// @dev Selectors are compared as numbers. As `bytes4`, each would take a 32-byte constant.
    function _moduleFor(uint32 selector) private view returns (address) {
        if (_isForPositions(selector)) return POSITIONS_MODULE;
        return _isForAdmin(selector) ? ADMIN_MODULE : VIEWS_MODULE;
    }

    function _isForPositions(uint32 selector) private pure returns (bool) {
        return
            selector == uint32(IClammPositions.createPosition.selector) ||
            selector == uint32(IClammPositions.claimFee.selector) ||
            selector == uint32(IClammPositions.removePosition.selector) ||
            selector == uint32(IClammPositions.changeLiquidity.selector) ||
            selector == uint32(IClammPositions.transferPosition.selector) ||
            selector == uint32(IClammPositions.updatePositionSecondsPerLiquidity.selector) ||
            selector == uint32(IClammPositions.removePositionToCredit.selector) ||
            selector == uint32(IClammPositions.withdrawCredit.selector) ||
            selector == uint32(IClammPositions.createPositionByAmounts.selector) ||
            selector == uint32(IClammPositions.addLiquidityByAmounts.selector);
    }

    function _isForAdmin(uint32 selector) private pure returns (bool) {
        return
            selector == uint32(IClammAdmin.createPool.selector) ||
            selector == uint32(IClammAdmin.settlePool.selector) ||
            selector == uint32(IClammAdmin.withdrawProtocolFee.selector) ||
            selector == uint32(IClammAdmin.withdrawProtocolFeeToCredit.selector) ||
            selector == uint32(IClammAdmin.addFeeTier.selector) ||
            selector == uint32(IClammAdmin.addUntimedFeeTier.selector) ||
            selector == uint32(IClammAdmin.removeFeeTier.selector) ||
            selector == uint32(IClammAdmin.startClock.selector) ||
            selector == uint32(IClammAdmin.changeProtocolFee.selector) ||
            selector == uint32(IClammAdmin.changeFeeReceiver.selector) ||
            selector == uint32(IClammAdmin.changeDefaultFeeReceiver.selector) ||
            selector == uint32(IClammAdmin.changeAdmin.selector) ||
            selector == uint32(IClammAdmin.offerAdmin.selector) ||
            selector == uint32(IClammAdmin.acceptAdmin.selector);
    }
}
