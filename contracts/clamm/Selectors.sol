// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammAdmin} from "../interfaces/clamm/IClammAdmin.sol";
import {IClammExtensions} from "../interfaces/clamm/IClammExtensions.sol";
import {IClammHooks} from "../interfaces/clamm/IClammHooks.sol";
import {IClammNfts} from "../interfaces/clamm/IClammNfts.sol";
import {IClammOracle} from "../interfaces/clamm/IClammOracle.sol";
import {IClammOrders} from "../interfaces/clamm/IClammOrders.sol";
import {IClammPositions} from "../interfaces/clamm/IClammPositions.sol";
import {IClammRegistry} from "../interfaces/clamm/IClammRegistry.sol";
import {IClammTabs} from "../interfaces/clamm/IClammTabs.sol";
import {IMeter} from "../interfaces/IMeter.sol";

/// @notice Which module answers a function. Each comparison costs about 22 gas, so the busiest functions come first.
/// @dev Selectors are compared as numbers. As `bytes4`, each would take a 32-byte constant. A chain of
/// `||` would cost half as much again as these early returns.
library Selectors {
    function isForPositions(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IClammPositions.createPosition.selector)) return true;
        if (selector == uint32(IClammPositions.claimFee.selector)) return true;
        if (selector == uint32(IClammPositions.removePosition.selector)) return true;
        if (selector == uint32(IClammPositions.changeLiquidity.selector)) return true;
        if (selector == uint32(IClammPositions.transferPosition.selector)) return true;
        if (selector == uint32(IClammPositions.updatePositionSecondsPerLiquidity.selector)) return true;
        if (selector == uint32(IClammPositions.removePositionToCredit.selector)) return true;
        if (selector == uint32(IClammPositions.withdrawCredit.selector)) return true;
        if (selector == uint32(IClammPositions.createPositionByAmounts.selector)) return true;
        return selector == uint32(IClammPositions.addLiquidityByAmounts.selector);
    }

    function isForAdmin(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IClammAdmin.createPool.selector)) return true;
        if (selector == uint32(IClammAdmin.settlePool.selector)) return true;
        if (selector == uint32(IClammAdmin.withdrawProtocolFee.selector)) return true;
        if (selector == uint32(IClammAdmin.withdrawProtocolFeeToCredit.selector)) return true;
        if (selector == uint32(IClammAdmin.addFeeTier.selector)) return true;
        if (selector == uint32(IClammAdmin.addUntimedFeeTier.selector)) return true;
        if (selector == uint32(IClammAdmin.removeFeeTier.selector)) return true;
        if (selector == uint32(IClammAdmin.startClock.selector)) return true;
        if (selector == uint32(IClammAdmin.changeProtocolFee.selector)) return true;
        if (selector == uint32(IClammAdmin.changeFeeReceiver.selector)) return true;
        if (selector == uint32(IClammAdmin.changeDefaultFeeReceiver.selector)) return true;
        if (selector == uint32(IClammAdmin.changeAdmin.selector)) return true;
        if (selector == uint32(IClammAdmin.offerAdmin.selector)) return true;
        return selector == uint32(IClammAdmin.acceptAdmin.selector);
    }

    function isForNfts(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IClammNfts.mintNft.selector)) return true;
        if (selector == uint32(IClammNfts.withdrawNft.selector)) return true;
        return selector == uint32(IClammNfts.reinvestNft.selector);
    }

    function isForOrders(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IClammOrders.placeOrder.selector)) return true;
        return selector == uint32(IClammOrders.closeOrder.selector);
    }

    function isForExtras(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IClammTabs.flash.selector)) return true;
        if (selector == uint32(IClammTabs.borrow.selector)) return true;
        if (selector == uint32(IClammTabs.multicallNet.selector)) return true;
        if (selector == uint32(IClammTabs.checkTab.selector)) return true;
        if (selector == uint32(IClammTabs.repayNative.selector)) return true;
        if (selector == uint32(IClammTabs.keepAsCredit.selector)) return true;
        if (selector == uint32(IClammTabs.getTab.selector)) return true;
        if (selector == uint32(IClammOracle.getMeanTick.selector)) return true;
        if (selector == uint32(IClammOracle.extendOracle.selector)) return true;
        if (selector == uint32(IClammHooks.quoteRouteAtCap.selector)) return true;
        if (selector == uint32(IClammHooks.createHookedPool.selector)) return true;
        if (selector == uint32(IClammHooks.getHookedPoolKeys.selector)) return true;
        return selector == uint32(IClammExtensions.getExtensions.selector);
    }

    function isForMeter(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IMeter.getSeconds.selector)) return true;
        if (selector == uint32(IMeter.extendMeter.selector)) return true;
        if (selector == uint32(IMeter.getIdleSeconds.selector)) return true;
        return selector == uint32(IMeter.getMeterEnd.selector);
    }

    /// @dev An overloaded function has no `selector`, so two are hashed here.
    function isForRegistry(uint32 selector) internal pure returns (bool) {
        if (selector == uint32(IClammRegistry.transferFrom.selector)) return true;
        if (selector == uint32(bytes4(keccak256("safeTransferFrom(address,address,uint256)")))) return true;
        if (selector == uint32(bytes4(keccak256("safeTransferFrom(address,address,uint256,bytes)")))) return true;
        if (selector == uint32(IClammRegistry.approve.selector)) return true;
        if (selector == uint32(IClammRegistry.setApprovalForAll.selector)) return true;
        if (selector == uint32(IClammRegistry.wrapPosition.selector)) return true;
        if (selector == uint32(IClammRegistry.ownerOf.selector)) return true;
        if (selector == uint32(IClammRegistry.getNft.selector)) return true;
        if (selector == uint32(IClammRegistry.balanceOf.selector)) return true;
        if (selector == uint32(IClammRegistry.getApproved.selector)) return true;
        if (selector == uint32(IClammRegistry.isApprovedForAll.selector)) return true;
        if (selector == uint32(IClammRegistry.tokenOfOwnerByIndex.selector)) return true;
        if (selector == uint32(IClammRegistry.getNfts.selector)) return true;
        if (selector == uint32(IClammRegistry.supportsInterface.selector)) return true;
        if (selector == uint32(IClammRegistry.tokenURI.selector)) return true;
        if (selector == uint32(IClammRegistry.name.selector)) return true;
        return selector == uint32(IClammRegistry.symbol.selector);
    }
}
