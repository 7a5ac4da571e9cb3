// The options that several commands have.
import { option, required } from "./define";

export const OWNER = option("--owner <address>", "whose to show (default: your own)");
export const QUOTE = option("--quote <token>", "the token that prices are in (default: the cheaper of a pair)");
export const RECIPIENT = option("--recipient <address>", "who is paid (default: you)");
export const ENGINE = option("--engine <kind>", "only range pools, or only bin pools: range or bins");
export const SLIPPAGE = option("--slippage <percent>", "how much worse than shown it may turn out (default: 0.5%)");
export const DEADLINE = option("--deadline <duration>", "how long it may wait to be mined (default: 20min)");
export const KEEP = option("--keep-as-credit <tokens...>", "leave these in the exchange, if they will not move");
export const UNWRAP = option("--unwrap", "be paid the native coin in place of its wrapped form");
export const AMOUNTS = required("--amount <amounts...>", "a number and its token, or two such; one finds its match");

/** They tell a pair's pools apart. */
export const POOL = [
  option("--fee <percent>", "the pool's fee, if the pair has several pools"),
  option("--pool <id>", "the pool's id, if its fee is not enough"),
] as const;

export const LIMITS = [
  option("--price <price>", "refuse unless the pool is within the slippage of this price"),
  SLIPPAGE,
  DEADLINE,
] as const;

export const WAITING = [
  option("--confirmations <blocks>", "the blocks to wait for (default: 3, or 1 if the node mines on demand)"),
  option("--timeout <duration>", "how long to wait for each transaction (default: 5min)"),
] as const;

/** What the help says of a `<farm>`. */
export const FARM_NAMES =
  "A farm is WETH/USDC for that pair's range pool, WETH/USDC:0.05% for one of several, " +
  "WETH/USDC:bins for its bin farm, or an id from farm list.";

export const FUNDING = [
  option("--weekly", "the amount is each week's, and not the total"),
  option("--refundee <address>", "who may take back what nobody earns (default: you)"),
] as const;

const ALL = option("--all", "fold no dust away, however long that takes");

export const FOLDING = [option("--paid-in <tokens...>", "only the offers in these tokens"), ALL] as const;
export const DUES = [option("--farm <farm>", "only this farm's: a pair such as WETH/USDC, or an id"), ALL] as const;
