// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IClammAdmin} from "../interfaces/clamm/IClammAdmin.sol";
import {IClammNfts} from "../interfaces/clamm/IClammNfts.sol";
import {IClammOrders} from "../interfaces/clamm/IClammOrders.sol";
import {IClammPositions} from "../interfaces/clamm/IClammPositions.sol";
import {IClammRegistry} from "../interfaces/clamm/IClammRegistry.sol";
import {IClammTabs} from "../interfaces/clamm/IClammTabs.sol";

/// @notice Which module answers a function. Each comparison costs about 22 gas, so the busiest functions come first.
/// @dev Selectors are compared as numbers. As `bytes4`, each would take a 32-byte constant.
library Selectors {
    function isForPositions(uint32 selector) internal pure returns (bool) {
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

    function isForAdmin(uint32 selector) internal pure returns (bool) {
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

    function isForNfts(uint32 selector) internal pure returns (bool) {
        return
            selector == uint32(IClammNfts.mintNft.selector) ||
            selector == uint32(IClammNfts.withdrawNft.selector) ||
            selector == uint32(IClammNfts.reinvestNft.selector);
    }

    function isForOrders(uint32 selector) internal pure returns (bool) {
        return
            selector == uint32(IClammOrders.placeOrder.selector) ||
            selector == uint32(IClammOrders.closeOrder.selector);
    }

    function isForExtras(uint32 selector) internal pure returns (bool) {
        return
            selector == uint32(IClammTabs.flash.selector) ||
            selector == uint32(IClammTabs.borrow.selector) ||
            selector == uint32(IClammTabs.multicallNet.selector) ||
            selector == uint32(IClammTabs.checkTab.selector) ||
            selector == uint32(IClammTabs.repayNative.selector) ||
            selector == uint32(IClammTabs.keepAsCredit.selector) ||
            selector == uint32(IClammTabs.getTab.selector);
    }

    /// @dev An overloaded function has no `selector`, so two are hashed here.
    function isForRegistry(uint32 selector) internal pure returns (bool) {
        return
            selector == uint32(IClammRegistry.transferFrom.selector) ||
            selector == uint32(bytes4(keccak256("safeTransferFrom(address,address,uint256)"))) ||
            selector == uint32(bytes4(keccak256("safeTransferFrom(address,address,uint256,bytes)"))) ||
            selector == uint32(IClammRegistry.approve.selector) ||
            selector == uint32(IClammRegistry.setApprovalForAll.selector) ||
            selector == uint32(IClammRegistry.wrapPosition.selector) ||
            selector == uint32(IClammRegistry.ownerOf.selector) ||
            selector == uint32(IClammRegistry.getNft.selector) ||
            selector == uint32(IClammRegistry.balanceOf.selector) ||
            selector == uint32(IClammRegistry.getApproved.selector) ||
            selector == uint32(IClammRegistry.isApprovedForAll.selector) ||
            selector == uint32(IClammRegistry.tokenOfOwnerByIndex.selector) ||
            selector == uint32(IClammRegistry.getNfts.selector) ||
            selector == uint32(IClammRegistry.supportsInterface.selector) ||
            selector == uint32(IClammRegistry.tokenURI.selector) ||
            selector == uint32(IClammRegistry.name.selector) ||
            selector == uint32(IClammRegistry.symbol.selector);
    }
}
