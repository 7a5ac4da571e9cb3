// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

// These resolve only where the package is installed, and compiling them there is the check.
/* solhint-disable no-unused-import, import-path-check */
import {TickMath} from "tickwork/contracts/clamm/math/TickMath.sol";
import {SqrtPrice} from "tickwork/contracts/clamm/types/Decimals.sol";
import {Tokens} from "tickwork/contracts/common/Tokens.sol";
import {IBatchReader} from "tickwork/contracts/interfaces/IBatchReader.sol";
import {IBinFactory} from "tickwork/contracts/interfaces/IBinFactory.sol";
import {IBinPool} from "tickwork/contracts/interfaces/IBinPool.sol";
import {IBinPositions} from "tickwork/contracts/interfaces/IBinPositions.sol";
import {IBinQuoter} from "tickwork/contracts/interfaces/IBinQuoter.sol";
import {IClamm} from "tickwork/contracts/interfaces/IClamm.sol";
import {IFeeDistributor} from "tickwork/contracts/interfaces/IFeeDistributor.sol";
import {IRouter} from "tickwork/contracts/interfaces/IRouter.sol";
import {IVotingEscrow} from "tickwork/contracts/interfaces/IVotingEscrow.sol";

contract Integrator {
    function tierCount(IClamm clamm) external view returns (uint256) {
        return clamm.getFeeTiers().length;
    }

    function sqrtPriceAt(int24 tick) external pure returns (SqrtPrice) {
        return TickMath.sqrtPriceAt(tick);
    }
}
