// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {Bitmap} from "../common/Bitmap.sol";
import {FeeTier, NftKind} from "../interfaces/clamm/ClammTypes.sol";
import {Meter} from "../meter/Meter.sol";
import {Percentage} from "./types/Decimals.sol";
import {StoredGrowth} from "./types/Growth.sol";
import {Place} from "./types/Place.sol";
import {Seconds} from "./types/Seconds.sol";
import {Span} from "./types/Span.sol";
import {Spot} from "./types/Spot.sol";
import {Stretch} from "./types/Stretch.sol";

// All of the exchange's storage. A proxy outlives its code, so fields are only ever added, and only at the end of
// `ClammState` or of a struct that is a mapping's value.

struct ClammState {
    // These three share a word, because creating a pool reads the share and raises the count.
    address admin;
    Percentage protocolFee;
    uint32 poolCount;
    mapping(bytes32 poolId => PoolState) pools;
    mapping(uint32 poolIndex => StoredPoolKey) poolKeys;
    mapping(address owner => PositionList) positions;
    mapping(uint256 positionId => Seconds) positionSeconds;
    mapping(address owner => mapping(address token => uint256)) credits;
    FeeTierList feeTiers;
    address defaultFeeReceiver;
    address pendingAdmin;
    uint32 hookCount;
    uint32 hookedPoolCount;
    mapping(address hook => uint256 number) hookIds;
    mapping(uint256 id => NftState) nfts;
    // Element 0 is the length, and the ids follow.
    mapping(address owner => uint80[2 ** 32]) nftLists;
    mapping(uint256 id => address) nftApprovals;
    mapping(address owner => mapping(address operator => bool)) nftOperators;
}

/// @dev A swap that crosses nothing reads words 0 and 1, and writes word 0. A crossing also writes words 1 and 2,
/// word 3 if the pool keeps time, and word 4 if the protocol has a share.
struct PoolState {
    // Word 0.
    Spot spot;
    // Word 1.
    Span span;
    // Word 2: as of the last settlement. Unwritten, and meaningless, until the first position.
    StoredGrowth growth;
    // Word 3.
    Seconds secondsGlobal;
    uint40 secondsUpdatedAt;
    uint32 index;
    uint48 positionsOpened;
    // Word 4. From the first position on, X is kept one too high, so that no swap pays for a fresh slot.
    uint128 protocolFeeXPlusOne;
    uint128 protocolFeeY;
    // Words 5 onward.
    address feeReceiver;
    mapping(int24 index => TickState) ticks;
    Bitmap tickmap;
    address hook;
    uint96 memo;
    Oracle oracle;
    mapping(int24 trigger => Book) books;
    Meter meter;
    // Only positions that closed after the pool was first metered, and that may have earned.
    mapping(uint256 id => ClosedPosition) closed;
}

/// @dev What a claim for rewards still needs of a position.
struct ClosedPosition {
    address owner;
    int24 lower;
    int24 upper;
}

/// @dev All but the ring is one word, so a swap writes that, and the ring at most once a minute.
struct Oracle {
    Stretch current;
    // Where the ring is written next. From there on, round to the entry before, it runs from oldest to newest.
    uint16 next;
    // How much of the ring is in use, and how much has been paid for.
    uint16 size;
    uint16 capacity;
    mapping(uint256 index => Stretch) ring;
}

/// @dev The open orders of one trigger. An order is filled once its book has gone on to another round.
struct Book {
    // Zero if there are none.
    uint128 liquidity;
    uint32 round;
    // Of its id as a position. It takes a new one whenever it stops being empty.
    uint48 serial;
    // The fee growth inside its range, as each round was filled.
    mapping(uint32 round => StoredGrowth) growthAtFill;
}

/// @dev Two words, of which `growthOutside` is the second. A crossing writes that, and the first if it keeps time.
struct TickState {
    // What crossing upward adds to the active liquidity.
    int128 liquidityNet;
    // Counts the positions that end here, the large ones several times over. Zero if the tick is not initialised.
    uint24 weight;
    Seconds secondsOutside;
    StoredGrowth growthOutside;
}

/// @dev Two words, of which `growthInside` is the second.
struct PositionState {
    // Zero where there is no position.
    uint128 liquidity;
    Place place;
    StoredGrowth growthInside;
}

/// @dev Three words, of which `position` is the last two.
struct NftState {
    // Zero where there is no token.
    address owner;
    // Its place in the owner's list, from one.
    uint32 listIndex;
    NftKind kind;
    // An order's book was in this round when it was placed.
    uint32 round;
    PositionState position;
}

struct PositionList {
    // Zero for a list of none, and may be zero for a list of one. Ask `Positions`.
    uint256 length;
    mapping(uint256 index => PositionState) entries;
}

/// @dev A `PoolKey` in two words instead of three.
struct StoredPoolKey {
    address tokenX;
    Percentage fee;
    uint16 tickSpacing;
    address tokenY;
}

enum FeeTierStatus {
    Unknown,
    Active,
    Removed,
    ActiveUntimed
}

struct FeeTierList {
    // Removed tiers stay, because their pools do.
    FeeTier[] everAdded;
    mapping(Percentage fee => mapping(uint16 tickSpacing => FeeTierStatus)) status;
    uint256 activeCount;
}
