import type { Term } from "../../sdk/engine";

/** What the command line calls the SDK's options and functions, and what it says in place of advice for programs. */
const COMMAND_TERMS: Record<Term["kind"], ReadonlyMap<string, string>> = {
  option: mapOf({
    amount: "The amount",
    amountIn: "The amount",
    amountOut: "The amount",
    amounts: "--amount",
    asToken: "--token",
    bands: "--rows",
    baseToken: "--base-token",
    coinSymbol: "--coin",
    confirmations: "--confirmations",
    contracts: "A value of --add",
    engine: "--engine",
    fee: "--fee",
    "governance.quorumFloor": "--quorum-floor",
    handToTimelock: "--hand-to-timelock",
    keepAsCredit: "--keep-as-credit",
    limit: "--limit",
    lookback: "--lookback",
    maxHops: "--max-hops",
    maxPrice: "--max",
    maxPriceImpact: "--max-impact",
    minPrice: "--min",
    mode: "--mode",
    modes: "--modes",
    pool: "--pool",
    pools: "A value of --pool",
    price: "--price",
    protocolFee: "--protocol-fee",
    quote: "--quote",
    reviewedProposals: "--reviewed-proposals",
    shape: "--shape",
    slippage: "--slippage",
    tickSpacing: "--spacing",
    timeout: "--timeout",
    until: "--until",
    untimed: "--untimed",
    updatePools: "--update-pools",
    upgradeable: "--upgradeable",
    via: "--via",
    wrappedNative: "--wrapped-native",
  }),
  function: mapOf({
    createBinPool: "`tickwork pool create --engine bins`",
    createRangePool: "`tickwork pool create`",
    listBinPositions: "`tickwork bins list`",
    listCredits: "`tickwork credit list`",
    listLockups: "`tickwork lock list`",
    listPools: "`tickwork pools`",
    listRangePositions: "`tickwork position list`",
    prepareUpgrade: "`tickwork admin upgrade`",
    removeFeeTier: "`tickwork admin remove-tier`",
    transferAdmin: "`tickwork admin transfer`",
    unwrapCoin: "`tickwork unwrap`",
    withdrawCredit: "`tickwork credit withdraw`",
    wrapCoin: "`tickwork wrap`",
    wrapRangePosition: "`tickwork position wrap`",
  }),
  hint: mapOf({
    approveInstead: "",
    bothTokens: "The two tokens",
    callAgain: "",
    connectAgain: "",
    deeperSnapshot: "",
    deployAfresh: "run `tickwork deploy --fresh`",
    deployAgain: "Run `tickwork deploy` again",
    listToken: "",
    setBinProtocolFee: "",
  }),
};

export function inCommandTerms({ kind, name }: Term): string | undefined {
  return COMMAND_TERMS[kind].get(name);
}

function mapOf(words: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(words));
}
