import { Fuzzer } from "../../../checks/fuzz/fuzzer";
import { RANGE_POOLS } from "../../../checks/fuzz/operations";
import { describeInFullRun } from "../../support/full-run";
import { favouring, playEpisodes } from "../../support/fuzzing";
import { reportCounts, STEPS } from "../../support/random/runs";

const calls = (...names: string[]) => names.map((name) => `clamm.${name}`);
const steps = (...names: string[]) => calls(...names).map((call) => `${call} as a step`);

describeInFullRun("Random sequences in range pools, ordinary and extreme, with and without a proxy", () => {
  const fuzzer = new Fuzzer();
  after(() => fuzzer.stop());

  /** Plays two episodes in which these operations are the commonest, and reports only what is required of them. */
  async function playMostly(weights: Record<string, number>, length: number, required: string[]) {
    const counts = await playEpisodes(favouring(weights), 2, length, fuzzer);
    reportCounts(Object.fromEntries(required.map((what) => [what, counts[what] ?? 0])), required);
  }

  it("match the model and the quotes, stay solvent and let everyone leave [I1, I2, I4, I5, I14]", async () => {
    reportCounts(await playEpisodes(RANGE_POOLS, 4, STEPS, fuzzer), [
      ...calls("swap", "swapRouteTo", "swapOne", "swapPath", "startClock", "multicall", "withdrawCredit"),
      ...calls("createPosition", "createPositionByAmounts", "addLiquidityByAmounts", "changeLiquidity", "claimFee"),
      ...["range ticks crossed", "ticks crossed without a clock", "swaps that end on a tick", "tiers converted"],
      ...["none", "one", "many"].map((length) => `positions added to a list of ${length}`),
      ...["one", "two", "many"].map((length) => `positions taken from a list of ${length}`),
    ]);
  });

  it("settle every tab in full, and count coin once among holder, stranger and batch [I1, I14, I16, I29, I30]", async () => {
    await playMostly({ "range.flash": 40, "range.nettedBatch": 20, "range.together": 10 }, STEPS / 2, [
      ...calls("flash", "multicallNet"),
      ...steps("flash", "multicallNet", "multicall", "borrow", "repayNative", "keepAsCredit", "checkTab", "getTab"),
      ...steps("swap", "swapOne", "createPosition", "withdrawCredit", "withdrawAllWrappedNative"),
      ...["calls that put coin on a tab", "calls by a stranger to a tab", "balances kept as credit"],
    ]);
  });

  it("let only those with the right change a token, and pay what it showed [I1, I2, I3, I5, I32, I33]", async () => {
    const providing = { "range.mint": 20, "range.reinvest": 40, "range.withdraw": 20, "range.wrap": 6 };
    const rights = { "range.transferToken": 15, "range.approve": 15, "range.setOperator": 12 };
    await playMostly({ ...providing, ...rights, "range.swap": 60 }, STEPS, [
      ...calls("mintNft", "reinvestNft", "withdrawNft", "wrapPosition"),
      ...calls("transferFrom", "safeTransferFrom", "approve", "setApprovalForAll"),
      ...["added to", "compounded", "moved", "drawn on by an agent"].map((how) => `tokens ${how}`),
    ]);
  });

  it("fill an order when any entry crosses its trigger, and never change it again [I1, I2, I32, I34, I35]", async () => {
    const trading = { "range.swap": 15, "range.route": 35, "range.packed": 60, "periphery.route": 50 };
    const entries = calls("swap", "swapOne", "swapPath", "swapRoute", "swapRouteTo");
    await playMostly({ ...trading, "range.placeOrder": 90, "range.closeOrder": 12 }, 2 * STEPS, [
      ...calls("placeOrder", "closeOrder"),
      ...[...entries, "router.swapExactInput", "router.swapExactOutput"].map((entry) => `orders filled by ${entry}`),
      ...["orders that join a book", "books of several orders filled", "filled orders claimed"],
      ...["orders cancelled", "partly filled orders cancelled"],
      ...["above", "below"].map((side) => `swaps that end on a trigger, from ${side}`),
    ]);
  });

  it("give the mean of every second, with a swap each minute, after gaps and while the ring grows [I36]", async () => {
    const feeding = { "range.nudgeEachMinute": 4, "range.nudge": 30, "range.packed": 20 };
    await playMostly({ ...feeding, "range.extendOracle": 15, "range.readMean": 40 }, 2 * STEPS, [
      ...calls("extendOracle", "getMeanTick"),
      ...["oracles started", "oracles lengthened in mid-lap", "oracle entries added", "oracle entries overwritten"],
      "swaps that leave a ring nothing to spare",
    ]);
  });

  it("charge no more than a hook's cap, and leave every way out open whatever it does [I2, I4, I37, I38]", async () => {
    const trading = { "range.withinCap": 25, "range.packed": 20, "range.swap": 10, "periphery.route": 20 };
    const providing = { "range.mint": 10, "range.reinvest": 10, "range.placeOrder": 15, "range.open": 10 };
    await playMostly(
      { ...trading, ...providing, "range.changeHook": 20, "range.settle": 5, "escrow.sweep": 5 },
      2 * STEPS,
      [
        ...calls("createHookedPool"),
        ...["hooked swaps at the cap", "hooked swaps under the cap", "swaps held to their caps"],
        ...["hooked swaps by the router", "deposits that a hook admits", "withdrawals past a hook that misbehaves"],
        ...["hooked pools settled", "hooked pools swept"],
      ],
    );
  });

  it("meter every second, and pay it once, beside orders, tokens and tabs [I2, I39, I40, I41, I42]", async () => {
    const funding = { "rewards.fund": 14, "rewards.cancel": 4, "rewards.vote": 14, "rewards.setListed": 3 };
    const paying = { "rewards.claim": 16, "rewards.refund": 6, "rewards.claimTwice": 3, "rewards.rollOver": 3 };
    const providing = { "range.mint": 5, "range.reinvest": 7, "range.open": 4 };
    const recording = { "rewards.resizeYoung": 4, "rewards.moveEarner": 4 };
    const trading = { "range.swap": 12, "range.placeOrder": 6, "range.batch": 4, "range.flash": 4 };
    const time = { "range.extendMeter": 3, "rewards.lock": 0, "rewards.wait": 7 };
    await playMostly({ ...funding, ...paying, ...providing, ...recording, ...trading, ...time }, 2 * STEPS, [
      ...["fund", "claim", "refund", "cancel", "vote", "setListed", "multicall"].map((name) => `rewards.${name}`),
      ...[...calls("extendMeter"), ...steps("extendMeter"), "rewards.fund as a step"],
      ...["started", "extended", "restarted"].map((how) => `meters ${how}`),
      ...["funding", "rewards claimed", "rewards refunded"].flatMap((what) => [
        `${what} in a token`,
        `${what} in the coin`,
      ]),
      ...["farms", "bribes", "weeks of emissions"].flatMap((what) => [`${what} claimed`, `${what} refunded`]),
      ...["budgets refunded", "budgets cut short", "votes raised", "votes lowered"],
      ...["a listed position", "a token", "a closed position"].map((what) => `claims for ${what}`),
      ...["ticks crossed", "books filled"].map((what) => `${what} under a meter`),
      "tokens moved after a week of earning",
      ...["forfeits", "young positions that grow again", "resizes within a second of the five minutes"],
      ...["resizes in a week's first or last second", "resizes after a meter has run out"],
    ]);
  });
});
