import { deepStrictEqual } from "node:assert";
import { inspect, isDeepStrictEqual } from "node:util";
import { expect } from "chai";
import type { Call, Operation } from "../../../checks/fuzz/call";
import { NATIVE } from "../../../checks/fuzz/deployment";
import type { Episode } from "../../../checks/fuzz/episode";
import { Fuzzer } from "../../../checks/fuzz/fuzzer";
import { extendRange } from "../../../checks/fuzz/incentives/meters";
import { waitForEdge } from "../../../checks/fuzz/incentives/weeks";
import { repeat } from "../../../checks/fuzz/lists";
import type { Mix } from "../../../checks/fuzz/operations";
import { Random } from "../../../checks/fuzz/random";
import { changeShare, settle } from "../../../checks/fuzz/range/admin";
import { alone, withValue } from "../../../checks/fuzz/range/batches";
import { changeHook } from "../../../checks/fuzz/range/hooks";
import { change, claim, updateSeconds } from "../../../checks/fuzz/range/providing";
import { MAX_HOPS, swapPacked, swapRoute, swapRouteTo, type Order } from "../../../checks/fuzz/range/routes";
import { clockStart } from "../../../checks/fuzz/range/tiers";
import { swapIn } from "../../../checks/fuzz/range/trading";
import type { World } from "../../../checks/fuzz/world";
import { decodeRevert } from "../../../sdk/abi/reverts";
import { span } from "../../support/bins/orders";
import { effectsOf } from "../../support/equivalence/effects";
import { kindsOf } from "../../support/equivalence/kinds";
import { marketSetup, placeNearby, TOKENS } from "../../support/equivalence/market";
import { DRAWS, EXTENDED_DRAWS, type Draw } from "../../support/equivalence/orders";
import { MAX_UINT128 } from "../../support/exact";
import { describeInFullRun } from "../../support/full-run";
import { runEpisodes } from "../../support/fuzzing";
import { Violation } from "../../support/random/assertions";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

const ROUNDS = Math.ceil(STEPS / 50);

/** What became of one order, whichever entry carried it. */
interface Outcome {
  kinds: string[];
  /** The error's data, or the amounts with the logs and the calls to tokens. */
  result: object;
  /** The positions, ticks and pools along the path afterwards, without their seconds. */
  state?: object;
}

/** Every entry that can state the order. The first is the one that the others are held to. */
function entriesFor(world: World, order: Order): Call[] {
  const { from, hops, amount, byAmountIn, deadline } = order;
  const reference = swapRouteTo(world, order);
  const isInTime = deadline >= world.now;
  const isWithinLimit = !/^Amount(Under|OverMax)/.test(world.dryRun(reference.predict).refusal ?? "");
  const entries = [reference, swapPacked(world, order, "swapPath")];
  if (byAmountIn && isInTime) entries.push(swapRoute(world, order));
  if (hops.length !== 1) return entries;

  const [{ pool, lowerIn }] = hops;
  entries.push(swapPacked(world, order, "swapOne"));
  if (isInTime && isWithinLimit)
    entries.push(swapIn(world, from, pool, [lowerIn, amount, byAmountIn, lowerIn ? 0n : MAX_UINT128]));
  return entries;
}

/** The input and the output, from what an entry returned. */
function amountsIn({ to, method }: Call, output: string, { amount, byAmountIn }: Order) {
  const returned = to.decode(method, output);
  if (typeof returned === "bigint") return byAmountIn ? [amount, returned] : [returned, amount];
  return Array.isArray(returned) ? returned : [returned["amountIn"], returned["amountOut"]];
}

async function stateAlong(world: World, { hops }: Order) {
  const holdings = hops.flatMap(({ pool }) => pool.holdings(world));
  const { clamm } = world.deployment;
  const shown = await Promise.all(
    holdings.map(({ owner, index }) => clamm.read("getPositionWithAssociates", owner, index)),
  );
  return shown.flat().map((struct) => Object.entries(struct).filter(([field]) => !field.startsWith("seconds")));
}

/**
 * Traces an order through every entry from one state, and requires the same effects of all. One of them is then sent,
 * and the fuzzer holds it to the model, the SDK's simulation and the quote.
 */
function compared(draw: Draw, outcomes: Outcome[]): Operation {
  return async (world, random) => {
    const order = draw(world, random);
    if (!order) return undefined;
    const value = order.value ?? world.ledger.of(NATIVE, order.from) / 2n;
    const entries = entriesFor(world, order).map((entry) => withValue(world, entry, value));
    const effects = await Promise.all(
      entries.map(async (entry) => {
        const { output, ...rest } = await effectsOf(world.deployment.chain, entry);
        return { amounts: output && amountsIn(entry, output, order), ...rest };
      }),
    );
    for (const [i, { method }] of entries.entries()) {
      for (const part of ["revert", "amounts", "deeds", "changes"]) {
        if (isDeepStrictEqual(effects[i][part], effects[0][part])) continue;
        const [found, expected] = [i, 0].map((entry) => inspect(effects[entry][part], { depth: 5 }));
        throw new Violation(`The ${part} of ${method}`, `${found}, but those of swapRouteTo are ${expected}`);
      }
    }

    const { revert, amounts, deeds } = effects[0];
    const kinds = revert ? [decodeRevert(revert).code] : kindsOf(world, order);
    const outcome: Outcome = {
      kinds: [...kinds, ...entries.map(({ method }) => `${method} ${revert ? "refuses" : "fills"}`)],
      result: { revert, amounts, deeds },
    };
    outcomes.push(outcome);
    const sent = random.pick(entries);
    return {
      ...sent,
      async after(receipt) {
        await sent.after?.(receipt);
        outcome.state = await stateAlong(world, order);
      },
    };
  };
}

/** In timed pools this changes nothing, and so both runs can make the same calls. */
const startAnyClock: Operation = (world, random) =>
  clockStart(world, world.exchange.admin, random.pick(world.exchange.pools));

/** The weights are how often each operation runs in a round. */
function roundOf(draws: Draw[], outcomes: Outcome[]): Mix {
  return {
    ...Object.fromEntries(draws.map((draw, i) => [`order ${i}`, [compared(draw, outcomes), 1]])),
    startClock: [startAnyClock, 4],
    ...Object.fromEntries(
      [change, claim, updateSeconds, changeShare, settle].map((each) => [each.name, [alone(each), 2]]),
    ),
  };
}

function planRounds(setup: Mix, round: Mix): Episode {
  const random = new Random(String(FIRST_SEED));
  const namesOf = (mix: Mix) => Object.entries(mix).flatMap(([name, [, times]]) => repeat([name], times));
  const names = [...namesOf(setup), ...span(1, ROUNDS).flatMap(() => random.shuffled(namesOf(round)))];
  return { upgradeable: false, extreme: false, steps: names.map((name) => [name, random.below(2 ** 32)]) };
}

const WAYS = ["X to Y by input", "X to Y by output", "Y to X by input", "Y to X by output"];
const ENTRIES = ["swap", "swapOne", "swapPath", "swapRoute", "swapRouteTo"];

/** The least number of orders of each kind, in either run. */
const FLOORS: [number, string[]][] = [
  [30, [...WAYS, ...ENTRIES.map((entry) => `${entry} fills`), "pays the protocol"]],
  [10, ["crosses a gap", "crosses several ticks", "returns to a token"]],
  [5, [...ENTRIES.map((entry) => `${entry} refuses`), "takes the coin", "gives the coin"]],
  [5, ["has two tokens of one low byte", "overflows the waiting fees", "pays a fee beyond 64 bits"]],
  [2, ["ends with its first token", "InvalidRouteLength", "RouteRepeatsPool", "PoolNotFound", "TickLimitReached"]],
  [2, ["DeadlinePassed", "AmountIsZero", "NoGainSwap", "InsufficientNative"]],
  [2, ["AmountUnderMinimumAmountOut", "AmountOverMaximumAmountIn"]],
  [2, WAYS.map((way) => `${way} ending on a tick`)],
  [
    1,
    [
      "stops just short of the last tick",
      "just fills the waiting fees",
      ...span(1, MAX_HOPS).map((length) => `path of ${length}`),
    ],
  ],
  [1, WAYS.flatMap((way) => span(-2, 2).map((offset) => `${way} at ${offset} wei from a tick`))],
];

const EXTENDED_FLOORS: typeof FLOORS = [
  [20, [...ENTRIES.map((entry) => `${entry} fills`), "fills an order", "feeds an oracle", "crosses under a meter"]],
  [5, ["fills an order under a meter", "crosses after a meter has run out"]],
  [3, ["is charged at a hook's cap", "is charged under a hook's cap", "meets a hook, an oracle, an order and a meter"]],
  [2, ["HookRefused"]],
  [3, [...ENTRIES.map((entry) => `${entry} refuses`), "leaves the price on an open trigger"]],
  [1, WAYS.flatMap((way) => span(-2, 2).map((offset) => `${way} at ${offset} wei from a trigger`))],
];

/** Prints how many orders there were of each kind, and fails if any kind was too rare. */
function expectKinds(orders: number, kinds: string[], floors: typeof FLOORS) {
  const counts: Record<string, number> = { orders };
  for (const kind of kinds) counts[kind] = (counts[kind] ?? 0) + 1;
  reportCounts(counts, []);
  for (const [floor, required] of floors) {
    for (const kind of required) expect(counts[kind] ?? 0, kind).to.be.at.least(floor);
  }
}

describeInFullRun("The packed and the released entries", () => {
  const fuzzer = new Fuzzer(TOKENS);
  after(() => fuzzer.stop());

  async function play(setup: Mix, draws: Draw[], between: Mix = {}) {
    const outcomes: Outcome[] = [];
    const round = { ...roundOf(draws, outcomes), ...between };
    await runEpisodes(fuzzer, { ...setup, ...round }, [planRounds(setup, round)]);
    return outcomes;
  }

  it("give the same amounts, logs, errors and state, with a clock, without one, and with a late one [I4, I5, I14]", async () => {
    const timed = await play(marketSetup(false), DRAWS);
    const untimed = await play(marketSetup(true), DRAWS);
    expect(untimed).to.have.lengthOf(timed.length);
    for (const [i, { kinds, result, state }] of untimed.entries()) {
      deepStrictEqual([result, state], [timed[i].result, timed[i].state], `Order ${i} differs when untimed: ${kinds}`);
    }

    const onlyTimed = timed.flatMap(({ kinds }) => kinds).filter((kind) => kind === "crosses with a clock");
    const clocks = ["a clock", "no clock", "a late clock"].map((clock) => `crosses with ${clock}`);
    expectKinds(untimed.length, [...untimed.flatMap(({ kinds }) => kinds), ...onlyTimed], [...FLOORS, [10, clocks]]);
  });

  it("give the same amounts, logs, errors and state in pools with orders, an oracle, a hook or a meter [I4, I34, I37, I42]", async () => {
    const between: Mix = {
      placeNearby: [placeNearby, 20],
      changeHook: [changeHook, 8],
      extendMeter: [alone(extendRange), 4],
      wait: [waitForEdge, 3],
    };
    const outcomes = await play(marketSetup(false, true), EXTENDED_DRAWS, between);
    const kinds = outcomes.flatMap((outcome) => outcome.kinds);
    expectKinds(outcomes.length, kinds, EXTENDED_FLOORS);
  });
});
