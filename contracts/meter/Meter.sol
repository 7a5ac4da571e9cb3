// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Archive} from "./Archive.sol";
import {Entry} from "./Entry.sol";
import {Tally} from "./Tally.sol";

// A meter's storage. The range pools hold one for each pool, so their rule applies: fields are only ever added, at the
// end of a struct that is a mapping's value. `Meter` itself is none, and cannot grow. Weeks are known by their numbers.

struct Meter {
    // Zero if it has never run.
    uint16 lastWeek;
    // No week before this one is open.
    uint16 openFrom;
    mapping(uint256 week => MeterWeek) byWeek;
    mapping(uint256 id => Entry) entries;
    mapping(uint256 id => mapping(uint256 week => Past)) pasts;
}

/// @dev Each week is counted afresh, from zero.
struct MeterWeek {
    Tally tally;
    // In shares of a second.
    uint256 forfeited;
    // The growth on a tick's other side, up to a constant. It outlives its tick, since past weeks are read by it.
    mapping(int24 tick => uint256) outside;
}

/// @dev A position as it was before its first change of a week. The range is there only if the archive says so.
struct Past {
    Archive archive;
    int24 lower;
    int24 upper;
}
