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
    from: "--from",
    "governance.quorumFloor": "--quorum-floor",
    handToTimelock: "--hand-to-timelock",
    hooks: "--hook",
    keepAsCredit: "--keep-as-credit",
    limit: "--limit",
    lookback: "--lookback",
    maxHops: "--max-hops",
    maxPrice: "--max",
    maxPriceImpact: "--max-impact",
    minPrice: "--min",
    mode: "--mode",
    modes: "--modes",
    perWeek: "The amount",
    pool: "--pool",
    pools: "A value of --pool",
    price: "--price",
    protocolFee: "--protocol-fee",
    quorum: "--quorum",
    quote: "--quote",
    reviewedProposals: "--reviewed-proposals",
    shape: "--shape",
    slippage: "--slippage",
    tickSpacing: "--spacing",
    timeout: "--timeout",
    total: "The amount",
    until: "--until",
    untimed: "--untimed",
    updatePools: "--update-pools",
    upgradeable: "--upgradeable",
    via: "--via",
    votes: "The ballot",
    weeks: "--weeks",
    window: "--window",
    within: "--within",
    wrappedNative: "--wrapped-native",
  }),
  function: mapOf({
    cancelOrder: "`tickwork order cancel`",
    claimOrder: "`tickwork order claim`",
    closeRangePosition: "`tickwork position close`",
    createBinPool: "`tickwork pool create --engine bins`",
    createFarm: "`tickwork farm create`",
    createRangePool: "`tickwork pool create`",
    delegateVotes: "`tickwork lock delegate`",
    extendOracle: "`tickwork oracle start`",
    getOrder: "`tickwork order list`",
    getRangePosition: "`tickwork position list`",
    listBinPositions: "`tickwork bins list`",
    listCredits: "`tickwork credit list`",
    listFarmHoldings: "`tickwork farm holdings`",
    listFarms: "`tickwork farm list`",
    listGauges: "`tickwork gauge list`",
    listLockups: "`tickwork lock list`",
    listOrders: "`tickwork order list`",
    listPools: "`tickwork pools`",
    listRangePositions: "`tickwork position list`",
    lock: "`tickwork lock create`",
    openBinPosition: "`tickwork bins add`",
    prepareUpgrade: "`tickwork admin upgrade`",
    removeFeeTier: "`tickwork admin remove-tier`",
    swap: "`tickwork swap`",
    transferAdmin: "`tickwork admin transfer`",
    transferOrder: "`tickwork order transfer`",
    unwrapCoin: "`tickwork unwrap`",
    withdrawCredit: "`tickwork credit withdraw`",
    wrapCoin: "`tickwork wrap`",
    transferRangePosition: "`tickwork position transfer`",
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
    whenConnecting: "",
  }),
};

export function inCommandTerms({ kind, name }: Term): string | undefined {
  return COMMAND_TERMS[kind].get(name);
}

/** A command that takes a farm tells a pair's pools apart in the farm's name, and has no options for that. */
export function inFarmTerms({ name }: Term): string | undefined {
  if (name === "fee") return "its fee, as in WETH/USDC:0.3%,";
  return name === "pool" ? "its id" : undefined;
}

function mapOf(words: Record<string, string>): ReadonlyMap<string, string> {
  return new Map(Object.entries(words));
}
