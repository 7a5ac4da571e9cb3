// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib as Math} from "solady/src/utils/FixedPointMathLib.sol";
import {LibString} from "solady/src/utils/LibString.sol";
import {MetadataReaderLib} from "solady/src/utils/MetadataReaderLib.sol";
import {Hooks} from "../../clamm/accounting/Hooks.sol";
import {TickMath} from "../../clamm/math/TickMath.sol";
import {Percentage, PERCENTAGE_ONE, SQRT_PRICE_ONE, SqrtPrice} from "../../clamm/types/Decimals.sol";
import {Metadata} from "../../common/Metadata.sol";
import {NATIVE} from "../../common/Tokens.sol";
import {Nft, NftKind} from "../../interfaces/clamm/ClammTypes.sol";
import {Figures} from "./Figures.sol";

/// @notice One token of the pair, and what the position has of it in whole tokens.
struct Holding {
    string symbol;
    string colour;
    uint8 decimals;
    string principal;
    string fee;
}

/// @notice What an NFT is for. An order buys or sells the base token.
enum Purpose {
    Position,
    Sell,
    Buy
}

/// @notice An NFT in people's terms. As in the SDK, prices are of the dearer token, the base, in the cheaper one.
/// @param progress Where the price is among the ticks: 0 at `low`, and 1e18 at `high`.
/// @param isWorking Whether it is a position that earns fees, or an order that is done.
struct Scene {
    Holding base;
    Holding quote;
    Purpose purpose;
    bool isFilled;
    bool isWorking;
    int256 progress;
    string id;
    string fee;
    string state;
    string low;
    string high;
    string price;
}

/// @notice Reads an NFT as people would.
library Scenes {
    using LibString for *;

    /// @dev The decimals of a root price's square.
    int256 private constant PRICE_DECIMALS = 48;

    function read(Nft calldata nft, SqrtPrice sqrtPrice) internal view returns (Scene memory scene) {
        // Each pair has its own two hues: X one from teal to violet, and Y one from magenta to orange.
        uint256 seed = uint256(keccak256(abi.encode(nft.poolKey.tokenX, nft.poolKey.tokenY)));
        Holding memory x = _holding(nft.poolKey.tokenX, 165 + (seed % 85), nft.principalX, nft.feeX);
        Holding memory y = _holding(nft.poolKey.tokenY, (315 + ((seed >> 128) % 80)) % 360, nft.principalY, nft.feeY);

        // The cast is of a count of digits.
        bool isXBase = int256(Math.log10(sqrtPrice.raw() ** 2)) + _exponent(x, y) >= 0;
        (scene.base, scene.quote) = isXBase ? (x, y) : (y, x);
        if (nft.kind != NftKind.Position) {
            scene.purpose = (nft.kind == NftKind.SellsX) == isXBase ? Purpose.Sell : Purpose.Buy;
        }
        scene.isFilled = nft.filled;
        scene.id = string.concat("#", nft.id.toString());
        scene.fee = _fee(nft.poolKey.feeTier.fee);
        _placeRange(scene, nft, sqrtPrice, isXBase);
    }

    /// @notice The symbol of a chain's native coin. The chains are those of `sdk/base/chains.ts`.
    function coinOf(uint256 chain) internal pure returns (string memory) {
        if (chain == 25) return "CRO";
        if (chain == 56 || chain == 97 || chain == 204) return "BNB";
        if (chain == 100) return "xDAI";
        if (chain == 137 || chain == 80_002) return "POL";
        if (chain == 143) return "MON";
        if (chain == 146) return "S";
        if (chain == 999) return "HYPE";
        if (chain == 5_000) return "MNT";
        if (chain == 42_220) return "CELO";
        if (chain == 43_113 || chain == 43_114) return "AVAX";
        if (chain == 80_094) return "BERA";
        return "ETH";
    }

    /// @dev A token that will not tell its decimals is counted in its smallest units.
    function _holding(
        address token,
        uint256 hue,
        uint256 principal,
        uint256 fee
    ) private view returns (Holding memory holding) {
        holding.symbol = token == NATIVE ? coinOf(block.chainid) : Metadata.symbolOf(token);
        holding.colour = string.concat("hsl(", hue.toString(), ",90%,72%)");
        holding.decimals = token == NATIVE ? 18 : MetadataReaderLib.readDecimals(token);
        holding.principal = Figures.write(principal, -_decimals(holding));
        holding.fee = Figures.write(fee, -_decimals(holding));
    }

    /// @dev A hooked pool's key holds the hook's number above the cap.
    function _fee(Percentage keyFee) private pure returns (string memory) {
        uint256 hook = keyFee.raw() / PERCENTAGE_ONE;
        string memory rate = string.concat(Figures.write(Hooks.capOf(keyFee).raw(), -10), "%");
        return hook == 0 ? rate : string.concat("up to ", rate, ", hook ", hook.toString());
    }

    function _placeRange(Scene memory scene, Nft calldata nft, SqrtPrice price, bool isXBase) private pure {
        (SqrtPrice lower, SqrtPrice upper) = (TickMath.sqrtPriceAt(nft.lowerTick), TickMath.sqrtPriceAt(nft.upperTick));
        (bool fromFirst, bool toLast) = (
            TickMath.isLast(nft.lowerTick, nft.poolKey.feeTier.tickSpacing, true),
            TickMath.isLast(nft.upperTick, nft.poolKey.feeTier.tickSpacing, false)
        );
        scene.price = _price(scene, price, isXBase);
        scene.low = (isXBase ? fromFirst : toLast) ? "0" : _price(scene, isXBase ? lower : upper, isXBase);
        scene.high = (isXBase ? toLast : fromFirst) ? unicode"∞" : _price(scene, isXBase ? upper : lower, isXBase);

        int256 progress = Math.sDivWad(_log(price) - _log(lower), _log(upper) - _log(lower));
        scene.progress = isXBase ? progress : 1e18 - progress;

        // The state comes from the exact prices, and not from their logarithms.
        if (nft.kind == NftKind.Position) {
            scene.isWorking = !(price < lower) && price < upper;
            if (scene.isWorking) scene.state = "In range";
            else scene.state = (price < lower) == isXBase ? "Below range" : "Above range";
        } else {
            scene.isWorking = nft.filled;
            if (nft.filled) scene.state = "Filled";
            else scene.state = (nft.kind == NftKind.SellsX ? price > lower : price < upper) ? "Partly filled" : "Open";
        }
    }

    /// @dev Root prices lie evenly around 1, so an inverse is as precise as a price, and its square too fits a word.
    function _price(Scene memory scene, SqrtPrice price, bool isXBase) private pure returns (string memory) {
        uint256 root = isXBase ? price.raw() : SQRT_PRICE_ONE ** 2 / price.raw();
        return Figures.write(root * root, _exponent(scene.base, scene.quote));
    }

    /// @dev The power of ten that turns the square of a root price into a price in whole tokens.
    function _exponent(Holding memory base, Holding memory quote) private pure returns (int256) {
        return _decimals(base) - _decimals(quote) - PRICE_DECIMALS;
    }

    function _decimals(Holding memory holding) private pure returns (int256) {
        return int16(uint16(holding.decimals));
    }

    function _log(SqrtPrice price) private pure returns (int256) {
        // The cast is of 128 bits.
        return Math.lnWad(int256(price.raw()));
    }
}
