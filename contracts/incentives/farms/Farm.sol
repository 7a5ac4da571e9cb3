// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {IBinPool} from "../../interfaces/IBinPool.sol";
import {Meter} from "../../meter/Meter.sol";

uint256 constant MAX_FARM_BINS = 32;

/// @dev The rate of one share for each unit.
uint256 constant RATE_ONE = 1e36;

/// @notice A bin farm. All before its layers is one word.
struct Farm {
    // Zero where there is no farm.
    IBinPool pool;
    uint8 kind;
    uint8 binCount;
    // Which layer is the newest. A static farm has only the first.
    uint32 top;
    // Until its meter has run, holders do not pay to be recorded.
    bool wasMetered;
    mapping(uint256 level => Layer) layers;
    Meter meter;
}

/// @notice What backs the units from its base up to the next layer's, or to the supply.
struct Layer {
    uint256 base;
    Part[MAX_FARM_BINS] parts;
}

struct Part {
    uint32 binId;
    // Only a static bin's is kept.
    int32 tick;
    // Its shares for each unit.
    uint192 rate;
}
