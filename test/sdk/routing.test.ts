import { readFileSync } from "node:fs";
import { expect } from "chai";
import { getAddress } from "ethers";
import fc from "fast-check";
import { findRoute, NATIVE, quoteBinSwap, quoteRangeSwap, type PoolSnapshot } from "../../sdk";
import { modelGas } from "../../sdk/routing/gas";
import type { RouteHop } from "../../sdk/routing/types";
import { sqrtPriceAtTick } from "../../sdk/engine/range/ticks";
import { findProspects } from "../../sdk/routing/prospects";
import { bestRoute } from "../../sdk/routing/route";
import { span } from "../support/bins/market";
import { E18 } from "../support/exchange";
import { itInFullRun } from "../support/full-run";
import { anyDice, pick, type Dice } from "../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const [WRAPPED, A, B, C, D] = span(1, 5).map((digit) => getAddress(`0x${String(digit).repeat(40)}`));
const GWEI = 10n ** 9n;
let serial = 0;

/** A pool at a tick, with `depth` whole tokens of virtual reserves for `width` ticks either way. Fees are in bps. */
function range(tokens: string[], { tick = 0, fee = 30n, depth = 1_000_000n, width = 5_000 } = {}): PoolSnapshot {
  const [tokenX, tokenY] = [...tokens].sort();
  const liquidity = depth * 10n ** 24n;
  return {
    ...{
      engine: "range",
      id: `pool ${++serial}`,
      key: { tokenX, tokenY, feeTier: { fee: fee * 10n ** 8n, tickSpacing: 1 } },
    },
    ...{ sqrtPrice: sqrtPriceAtTick(tick), currentTick: tick, liquidity, hasMoreBelow: false, hasMoreAbove: false },
    ticks: [
      { index: tick - width, liquidityNet: liquidity },
      { index: tick + width, liquidityNet: -liquidity },
    ],
  };
}

/** A pool with `each` whole tokens in each of three ticks on either side of its price. */
function bins(tokens: string[], { tick = 0, fee = 30n, each = 10_000n } = {}): PoolSnapshot {
  const [tokenA, tokenB] = [...tokens].sort();
  const units = each * E18;
  const ticks = span(-3, 2).map((n) => ({
    index: tick + n,
    reserveA: n < 0 ? units : 0n,
    reserveB: n < 0 ? 0n : units,
  }));
  return {
    ...{
      engine: "bins",
      id: `pool ${++serial}`,
      tokenA,
      tokenB,
      decimalsA: 18,
      decimalsB: 18,
      tickSpacing: 10,
      kinds: [0],
    },
    ...{
      feeAIn: fee * 10n ** 14n,
      feeBIn: fee * 10n ** 14n,
      permissionedSwap: false,
      protocolFeeRatio: 0,
      activeTick: tick,
    },
    ...{ reserveA: 3n * units, reserveB: 3n * units, ticks, hasMoreBelow: false, hasMoreAbove: false },
  };
}

const route = (pools: PoolSnapshot[], options) =>
  findRoute({ block: 0, wrappedNative: WRAPPED, pools }, { tokenIn: A, tokenOut: B, ...options });
const poolsOf = (...args: Parameters<typeof route>) => route(...args).hops.map(({ pool }) => pool);

/** The other end of one hop, by the public quotes, or `undefined` unless it fills. */
function quoteHop(pool: PoolSnapshot, paysFirst: boolean, amount: bigint, exactOutput: boolean) {
  try {
    const { amountIn, amountOut } =
      pool.engine === "range"
        ? quoteRangeSwap(pool, { xToY: paysFirst, amount, byAmountIn: !exactOutput })
        : quoteBinSwap(pool, { tokenAIn: paysFirst, amount, exactOutput });
    return (exactOutput ? amountOut : amountIn) === amount ? (exactOutput ? amountIn : amountOut) : undefined;
  } catch {
    return undefined;
  }
}

/** What every path of up to three hops gives, or for an exact output takes. */
function tryEveryPath(
  pools: PoolSnapshot[],
  visited: string[],
  goal: string,
  amount: bigint,
  exactOutput: boolean,
): bigint[] {
  const here = visited.at(-1);
  if (here === goal) return [amount];
  return pools.flatMap((pool) => {
    const tokens = pool.engine === "range" ? [pool.key.tokenX, pool.key.tokenY] : [pool.tokenA, pool.tokenB];
    const there = tokens[1 - tokens.indexOf(here)];
    if (visited.length > 3 || !tokens.includes(here) || visited.includes(there)) return [];
    const next = quoteHop(pool, (exactOutput ? there : here) === tokens[0], amount, exactOutput);
    return next === undefined ? [] : tryEveryPath(pools, [...visited, there], goal, next, exactOutput);
  });
}

function randomPool({ a, b, c, flag, digits }: Dice) {
  const tokens = pick(
    [
      [A, C],
      [A, C],
      [C, D],
      [C, D],
      [D, B],
      [D, B],
      [A, D],
      [C, B],
      [A, B],
    ],
    a,
  );
  const fee = pick([1n, 5n, 30n, 100n], b);
  const size = 1n + (digits % 60n);
  return flag
    ? range(tokens, { tick: (c % 2_001) - 1_000, fee, depth: size * 1_000n, width: 60 })
    : bins(tokens, { tick: (c % 201) - 100, fee, each: size });
}

describe("findRoute", () => {
  it("finds what trying every path finds, in both modes, among pools that can run dry", () => {
    const counts = {};
    const markets = fc.sample(fc.array(anyDice, { minLength: 6, maxLength: 18, size: "max" }), {
      seed: FIRST_SEED,
      numRuns: 3 * STEPS,
    });
    for (const dice of markets) {
      const pools = dice.map(randomPool);
      const exactOutput = dice[0].otherFlag;
      const amount = (20n + (dice[1].digits % 100n)) * E18;
      const [start, goal] = exactOutput ? [B, A] : [A, B];
      const all = tryEveryPath(pools, [start], goal, amount, exactOutput).sort((x, y) =>
        x < y === exactOutput ? -1 : 1,
      );
      const find = () => route(pools, exactOutput ? { amountOut: amount } : { amountIn: amount });
      if (all.length === 0) throws(find, "NoRoute");
      else expect([find().amountIn, find().amountOut]).to.deep.equal(exactOutput ? [all[0], amount] : [amount, all[0]]);
      const kind = all.length === 0 ? "none" : `${find().hops.length} hops`;
      counts[kind] = (counts[kind] ?? 0) + 1;
    }
    reportCounts(counts, ["none", "1 hops", "2 hops", "3 hops"]);
  });

  it("takes a worse first hop if only that fits the third", () => {
    const good = range([A, C], { fee: 1n });
    const poor = range([A, C], { fee: 1_000n });
    const middle = range([C, D]);
    const small = bins([D, B], { each: 31n });
    expect(poolsOf([good, poor, middle, small], { amountIn: 100n * E18 })).to.deep.equal([poor, middle, small]);
  });

  it("lists an exact output's hops from the input, each giving what the next takes", () => {
    const { hops, amountIn } = route([bins([C, B]), range([A, C])], { amountOut: E18 });
    expect(hops.map(({ tokenIn, tokenOut }) => [tokenIn, tokenOut])).to.deep.equal([
      [A, C],
      [C, B],
    ]);
    expect([hops[0].amountIn, hops[0].amountOut, hops[1].amountOut]).to.deep.equal([amountIn, hops[1].amountIn, E18]);
  });

  it("weighs a longer route's gain against its gas, in both modes", () => {
    // Two hops save 0.28% in fees, and cost about 14,500 gas more: 0.000145 coins at 10 gwei, and as much of either token.
    const direct = range([A, B]);
    const first = range([A, C], { fee: 1n });
    const second = range([C, B], { fee: 1n });
    const pools = [direct, first, second, range([NATIVE, B]), bins([WRAPPED, A])];
    for (const end of ["amountIn", "amountOut"]) {
      const find = (amount: bigint, gasPrice?: bigint) => poolsOf(pools, { [end]: amount, gasPrice });
      expect(find(E18 / 50n)).to.deep.equal([first, second]);
      expect(find(E18 / 50n, 10n * GWEI)).to.deep.equal([direct]);
      expect(find(E18 / 5n, 10n * GWEI)).to.deep.equal([first, second]);
    }
    const { gas, gasCost } = route(pools, { amountIn: E18, gasPrice: 10n * GWEI });
    expect(Number(gasCost) / Number(gas * 10n * GWEI)).to.be.closeTo(0.997, 0.001);
  });

  it("models a swap's gas to within 3% of the benchmark's", () => {
    const measured = JSON.parse(readFileSync("bench/snapshot.json", "utf8"));
    const rows = { S1: [0], S4: [10], S6: [0, 0], S7: [0, 0, 0], B1: [0], B3: [1], B4: [10], B8: [0, 0] };
    for (const [row, crossings] of Object.entries(rows)) {
      const pool = (row.startsWith("S") ? range : bins)([A, B]);
      const hops = crossings.map((ticksCrossed) => ({ pool, tokenIn: A, tokenOut: B, ticksCrossed }) as RouteHop);
      expect(Number(modelGas(hops)) / measured[row], row).to.be.within(0.97, 1.03);
    }
  });

  it("keeps a first hop that gives less, if it saves gas", () => {
    const plain = range([A, C]);
    const last = range([C, B]);
    const cheaper = range([A, C], { fee: 29n });
    const crossing = {
      ...cheaper,
      ticks: [cheaper.ticks[0], { index: 0, liquidityNet: 0n }, cheaper.ticks[1]],
    } as PoolSnapshot;
    const find = (gasPrice: bigint) =>
      poolsOf([plain, crossing, last, range([NATIVE, B])], { amountIn: E18, gasPrice });
    // The lower fee is worth 0.0001 tokens, and a tick's 16,000 gas as much at 6.25 gwei.
    expect([find(5n * GWEI), find(7n * GWEI)]).to.deep.equal([
      [crossing, last],
      [plain, last],
    ]);
  });

  it("does not value gas by an offer that needs a stranger's token to move", () => {
    const bad = range([A, B], { fee: 5_000n });
    const first = range([A, C]);
    const second = range([C, B]);
    const bait = [bins([WRAPPED, D], { tick: -20_000, each: 10n ** 12n }), bins([D, B], { each: 10n ** 12n })];
    const found = route([bad, first, second, ...bait], { amountIn: E18, gasPrice: GWEI });
    expect([found.hops.length, found.gasCost]).to.deep.equal([2, undefined]);
  });

  it("prefers less gas among routes that pay the same", () => {
    const plain = range([A, B]);
    const crossing = {
      ...plain,
      ticks: [plain.ticks[0], { index: 0, liquidityNet: 0n }, plain.ticks[1]],
    } as PoolSnapshot;
    for (const pools of [
      [crossing, plain],
      [plain, crossing],
    ])
      expect(poolsOf(pools, { amountIn: E18 })).to.deep.equal([plain]);
  });

  it("gives the price impact without fees", () => {
    // Selling x into a constant product of depth L gives 1 / (1 + x / L) of the present price.
    const impactOf = (pools, amountIn) => Number(route(pools, { amountIn }).priceImpact) / 1e18;
    expect(impactOf([range([A, B], { tick: 700, fee: 0n, depth: 100n })], 10n * E18)).to.be.closeTo(
      1 - 1 / (1 + 0.1 * 1.0001 ** 350),
      1e-12,
    );
    expect(impactOf([range([A, C], { fee: 100n }), range([C, B], { fee: 100n })], E18 / 1_000n)).to.be.below(1e-8);
    // Half of a tick that is 0.1% wide moves the price by 0.05%, and the average by half of that.
    for (const tokens of [
      { tokenIn: A, tokenOut: B },
      { tokenIn: B, tokenOut: A },
    ]) {
      expect(Number(route([bins([A, B])], { ...tokens, amountIn: 5_000n * E18 }).priceImpact) / 1e18).to.be.closeTo(
        0.00025,
        2e-6,
      );
    }
  });

  it("takes the coin and its wrapped form for one asset, at either end and between range pools", () => {
    const find = (pools, options) => findRoute({ block: 0, wrappedNative: WRAPPED, routerWraps: true, pools }, options);
    for (const fixed of [{ amountIn: E18 }, { amountOut: E18 }]) {
      for (const [held, named] of [
        [WRAPPED, NATIVE],
        [NATIVE, WRAPPED],
      ]) {
        const deep = range([held, A]);
        const pools = [range([named, A], { depth: 100n }), deep, range([NATIVE, WRAPPED], { fee: 0n })];
        for (const end of ["tokenIn", "tokenOut"]) {
          const endingIn = (token) => find(pools, { tokenIn: A, tokenOut: A, [end]: token, ...fixed });
          const plain = endingIn(held);
          const converted = endingIn(named);
          expect(converted.hops).to.deep.equal([{ ...plain.hops[0], pool: deep, [end]: named }]);
          expect(converted.gas).to.be.above(plain.gas);
        }
        const between = find([deep, range([named, B])], { tokenIn: A, tokenOut: B, via: [named], ...fixed });
        const unbroken = find([deep, range([held, B])], { tokenIn: A, tokenOut: B, via: [named], ...fixed });
        expect([between.amountIn, between.amountOut]).to.deep.equal([unbroken.amountIn, unbroken.amountOut]);
        expect(between.hops[0].tokenOut).to.equal(between.hops[1].tokenIn);
        expect(between.gas).to.be.above(unbroken.gas);
      }
    }
    // Of two pools that pay the same, the one that needs no wrap.
    const coinPool = range([NATIVE, A]);
    const { hops } = find([range([WRAPPED, A]), coinPool], { tokenIn: NATIVE, tokenOut: A, amountIn: E18 });
    expect(hops[0].pool).to.equal(coinPool);
  });

  it("measures impact from the first liquidity, and gives the empty space before it apart", () => {
    const fraction = (value: bigint) => Number(value) / 1e18;
    // Each pool lists a price of 1, and its liquidity starts 7,000 steps of 0.01% away, after a speck of dust or none.
    const gapped = (engine: string, way: number, dust: bigint) => {
      if (engine === "bins") {
        const holding = (index, units) => ({ index, reserveA: way < 0 ? units : 0n, reserveB: way < 0 ? 0n : units });
        const ticks = [holding(5 * way, dust), holding(way < 0 ? -701 : 700, 10_000n * E18)];
        return { ...bins([A, B]), ticks: way < 0 ? ticks.reverse() : ticks } as PoolSnapshot;
      }
      const far = range([A, B], { tick: -8_000 * way, width: 1_000 });
      const speck = [-60 * way, -50 * way].sort((a, b) => a - b);
      const ticks = [...far.ticks, ...speck.map((index, end) => ({ index, liquidityNet: end ? -dust : dust }))];
      ticks.sort((a, b) => a.index - b.index);
      return { ...far, sqrtPrice: sqrtPriceAtTick(0), currentTick: 0, liquidity: 0n, ticks } as PoolSnapshot;
    };
    for (const engine of ["range", "bins"]) {
      for (const way of [1, -1]) {
        const ends = way > 0 ? { tokenIn: A, tokenOut: B } : { tokenIn: B, tokenOut: A };
        for (const fixed of [{ amountIn: E18 / 100n }, { amountOut: E18 / 100n }]) {
          for (const dust of [0n, 10n ** 9n]) {
            const { priceImpact, priceGap } = route([gapped(engine, way, dust)], { ...ends, ...fixed });
            expect(fraction(priceImpact)).to.be.below(1e-6);
            expect(fraction(priceGap)).to.be.closeTo(1 - 1.0001 ** -7_000, 1e-9);
          }
          // Beside a market at about the price of their liquidity, what such pools list does not count.
          const strangers = [gapped(engine, way, 0n), gapped(engine, way, 0n)];
          const market = range([A, B], { tick: -7_010 * way });
          const { hops, priceGap } = route([...strangers, market], { ...ends, ...fixed });
          expect([hops[0].pool === market, priceGap]).to.deep.equal([false, 0n]);
        }
      }
    }
  });

  it("lets the coin stand for its wrapped form in bin pools alone, unless the router wraps", () => {
    const wrappedBins = bins([WRAPPED, A]);
    const coinRange = range([NATIVE, B]);
    expect(poolsOf([wrappedBins], { tokenIn: NATIVE, tokenOut: A, amountIn: E18 })).to.deep.equal([wrappedBins]);
    expect(route([wrappedBins, coinRange], { amountIn: E18 }).hops[0].tokenOut).to.equal(NATIVE);
    throws(
      () => route([range([WRAPPED, B])], { tokenIn: NATIVE, amountIn: E18 }),
      "NoRoute",
      "wrapped coin takes only that",
    );
    // In and out of one bin pool would wrap the coin, but a route uses no pool twice.
    throws(() => route([wrappedBins, range([WRAPPED, B])], { tokenIn: NATIVE, amountIn: E18 }), "NoRoute");
    throws(() => route([], { tokenIn: NATIVE, tokenOut: WRAPPED, amountIn: E18 }), "InvalidOption", "Use wrapCoin");
  });

  it("keeps to maxHops and via, and out of pools that reserve their swaps", () => {
    const reserved = { ...bins([A, B], { fee: 0n }), permissionedSwap: true } as PoolSnapshot;
    const direct = range([A, B], { fee: 100n });
    const byC = [range([A, C], { fee: 1n }), range([C, B])];
    const byD = [range([A, D]), range([D, B])];
    const find = (options) => poolsOf([reserved, direct, ...byC, ...byD], { amountIn: E18, ...options });
    expect([find({}), find({ via: [D] }), find({ maxHops: 1 })]).to.deep.equal([byC, byD, [direct]]);
  });

  it("refuses to choose while a pool's snapshot ends too soon", () => {
    const cut = { ...bins([A, B], { each: 1n }), hasMoreAbove: true } as PoolSnapshot;
    expect(poolsOf([cut, range([A, B], { fee: 100n })], { amountIn: E18 })).to.deep.equal([cut]);
    throws(() => route([cut, range([A, B])], { amountIn: 4n * E18 }), "SnapshotTooShort", cut.id);
  });

  it("refuses bad options with their cause", () => {
    const faults = [
      [{}, "Of amountIn and amountOut, neither is given."],
      [{ amountIn: 1n, amountOut: 1n }, "both are given"],
      [{ amountIn: 0n }, "amountIn must be from 1 to 2^128 - 1, but is 0."],
      [{ amountIn: 1n, tokenOut: A }, "the same token"],
      [{ amountIn: 1n, tokenOut: "USDC" }, "tokenOut must be an address"],
      [{ amountIn: 1n, maxHops: 4 }, "maxHops must be a whole number from 1 to 3"],
    ] as const;
    for (const [options, fault] of faults) throws(() => route([], options), "InvalidOption", fault);
    const flattened = JSON.parse(
      JSON.stringify(range([A, B]), (_, value) => (typeof value === "bigint" ? `${value}` : value)),
    );
    for (const pool of [flattened, null])
      throws(() => route([pool], { amountIn: 1n }), "InvalidOption", "with its bigints");
    throws(() => quoteBinSwap(range([A, B]) as never, {} as never), "InvalidOption", "the snapshot of a bin pool");
    throws(() => quoteRangeSwap(bins([A, B]) as never, {} as never), "InvalidOption", "the snapshot of a range pool");
    throws(() => findRoute(Promise.resolve() as never, {} as never), "InvalidOption", "await readSnapshot");
  });
});

describe("findProspects", () => {
  /** A pool of three ticks a side, and the same as if only the nearest on each side had been read. */
  function wholeAndCut(dice: Dice): PoolSnapshot[] {
    const pool = randomPool(dice);
    const nested = (tick: number, liquidity: bigint) =>
      [-3, -2, -1, 1, 2, 3].map((n) => ({ index: tick + 20 * n, liquidityNet: (n < 0 ? liquidity : -liquidity) / 3n }));
    const whole =
      pool.engine === "bins"
        ? pool
        : { ...pool, liquidity: 3n * pool.liquidity, ticks: nested(pool.currentTick, 3n * pool.liquidity) };
    return [
      whole,
      { ...whole, ticks: whole.ticks.slice(2, 4), hasMoreBelow: true, hasMoreAbove: true } as PoolSnapshot,
    ];
  }

  itInFullRun("never rules out a pool that the best route needs more of, and rules out others", () => {
    const counts = { "read further": 0, "ruled out": 0 };
    const markets = fc.sample(fc.array(anyDice, { minLength: 12, maxLength: 30, size: "max" }), {
      seed: FIRST_SEED,
      numRuns: 3 * STEPS,
    });
    for (const dice of markets) {
      const pairs = dice.map(wholeAndCut);
      const exactOutput = dice[0].otherFlag;
      const request = {
        tokenIn: A,
        tokenOut: B,
        amount: (20n + (dice[1].digits % 60n)) * E18,
        exactOutput,
        maxHops: 3,
      };
      const snapshotOf = (pools) => ({ block: 0, wrappedNative: WRAPPED, pools });
      const otherEnd = ({ route }) => route?.[exactOutput ? "amountIn" : "amountOut"];

      let pools = pairs.map(([, cut]) => cut);
      for (;;) {
        const found = bestRoute(snapshotOf(pools), request, 0n);
        const prospects = findProspects(snapshotOf(pools), request, otherEnd(found));
        const unsure = prospects.filter(({ isUnsure }) => isUnsure).map(({ hop }) => hop.pool);
        const wanted = new Set([...unsure, ...(found.route ? [] : found.shallow)]);
        counts["read further"] += wanted.size;
        pools = pools.map((pool, index) => (wanted.has(pool) ? pairs[index][0] : pool));
        if (wanted.size > 0) continue;
        counts["ruled out"] += found.shallow.size;
        expect(otherEnd(found)).to.equal(otherEnd(bestRoute(snapshotOf(pairs.map(([whole]) => whole)), request, 0n)));
        break;
      }
    }
    reportCounts(counts, Object.keys(counts));
  });
});
