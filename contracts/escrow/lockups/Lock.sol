// SPDX-License-Identifier: MIT
pragma solidity ^0.8.34;

import {FixedPointMathLib} from "solady/src/utils/FixedPointMathLib.sol";

/// @notice A lockup as it is stored, in one word.
///
///   255          160 159     128 127           0
///   | multiplier    | term      | amount        |
///
/// The term is the seconds from the escrow's deployment to the lockup's end. The multiplier, with 18 decimals, is kept
/// so that a lockup's votes can be read, and burnt, without the exponential.
type Lock is uint256;

using Locks for Lock global;

/// @dev Every narrowing cast here cuts out a field.
library Locks {
    /// @dev What unstaking leaves. No live lockup equals it, since its multiplier is above one.
    Lock internal constant EMPTY = Lock.wrap(0);

    /// @dev 1.5^60 × 10^18 is just below 2^95, and the 62nd year would overflow the multiplier's field.
    uint256 internal constant MAX_TERM = 60 * YEAR;

    uint256 private constant YEAR = 365 days;
    /// @dev ln 1.5, with 18 decimals.
    uint256 private constant LN_YEAR_BASE = 0.405465108108164382e18;

    uint256 private constant TERM = 128;
    uint256 private constant MULTIPLIER = 160;

    /// @notice Prices an amount at 1.5^(term / year). A longer term never has a lower multiplier.
    /// @param term_ At most `MAX_TERM`, which has 31 bits.
    function priced(uint128 amount_, uint256 term_) internal pure returns (Lock) {
        // The casts are safe: the exponent is below 25 × 10^18, and an exponential is positive.
        uint256 multiplier = uint256(FixedPointMathLib.expWad(int256((term_ * LN_YEAR_BASE) / YEAR)));
        return Lock.wrap((multiplier << MULTIPLIER) | (term_ << TERM) | amount_);
    }

    function isEmpty(Lock self) internal pure returns (bool) {
        return Lock.unwrap(self) == Lock.unwrap(EMPTY);
    }

    function amount(Lock self) internal pure returns (uint128) {
        return uint128(Lock.unwrap(self));
    }

    function term(Lock self) internal pure returns (uint256) {
        return uint32(Lock.unwrap(self) >> TERM);
    }

    /// @dev Rounds down, in favour of the other voters, so that splitting a lockup gains nothing.
    function votesDown(Lock self) internal pure returns (uint256) {
        return (self.amount() * (Lock.unwrap(self) >> MULTIPLIER)) / FixedPointMathLib.WAD;
    }
}
