// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Bitmap} from "../common/Bitmap.sol";

/// @notice Opens a bitmap to tests.
contract BitmapHarness {
    Bitmap private _bitmap;

    function flip(uint256 member) external {
        _bitmap.flip(member);
    }

    function neighbours(uint256 member) external view returns (uint256 below, uint256 above) {
        return (_bitmap.below(member), _bitmap.above(member));
    }
}
