// `tickwork/engine`: exact quotes from snapshots. It loads no other package.

export { quoteBinSwap, quoteRangeSwap } from "./quotes";

// Range pools
export { STANDARD_FEE_TIERS } from "./range/fees";
export type { RangeOrder, RangeQuote } from "./range/quote";
export type { FeeTier, PoolKey, RangeSnapshot, RangeTick } from "./range/types";

// Bin pools
export type { BinOrder, BinQuote } from "./bins/quote";
export { BinKind, Shape, type BinSnapshot, type BinTick } from "./bins/types";

export type { PoolSnapshot, Snapshot } from "./snapshot";

// Chains
export { CHAINS, chainOf, isDevelopmentChain, type Chain } from "../base/chains";

// Errors, and strangers' text
export { decodeText } from "../base/encoding";
export { TickworkError, type ErrorValues, type SdkErrorCode } from "../base/error";
export type { Term } from "../base/phrase";
export { hideSecrets, printable, showValue } from "../base/text";
