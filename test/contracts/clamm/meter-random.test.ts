import { Random } from "../../../checks/fuzz/random";
import { DAY, WEEK } from "../../support/escrow/votes";
import { ANY_PRICE, encode, loadExchange, noLimit, type Exchange } from "../../support/exchange";
import { describeInFullRun } from "../../support/full-run";
import { RangeFarm, type Range } from "../../support/incentives/range-farm";
import { ALL, depositOf } from "../../support/nfts";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

const HISTORIES = 3;
const MOST_OPEN = 6;

/** Each of these is one more chance of being drawn. */
const COMMON = ["trade", "trade", "trade", "open", "move", "order", "tab"];

/** The least liquidity whose withdrawal from a listed position is sure to pay something. */
const PAYING = 10n ** 12n;

/** Plays a seeded history in a pool, and holds its meter to the model on the way and at the end. */
async function play(farm: RangeFarm, random: Random, withExtensions: boolean, counts: Record<string, number>) {
  const { clamm, alice, bob, key } = farm.exchange;
  const count = (what: string) => (counts[what] = (counts[what] ?? 0) + 1);

  // These two catch any swap that passes through the middle, where there may be nothing.
  const walls = [await farm.open(-WEEK, [-2_000, -60]), await farm.open(1 - WEEK, [60, 2_000])];
  const orders: bigint[] = [];
  const live = () => [...farm.holdings].filter(([id, each]) => each.liquidity && !each.isBook && !walls.includes(id));
  const weekAt = (when: number) => Math.floor(when / WEEK);

  function range(): Range {
    const lower = 10 * (random.below(8) - 5);
    return [lower, lower + 10 * (1 + random.below(4))];
  }
  const liquidity = () => random.mostly(random.size(10n ** 36n), [1n, 10n ** 37n], 6);
  const budget = () => 10n ** 6n + random.size(10n ** 24n);

  function nextTime() {
    const nextWeek = (weekAt(farm.now) + 1) * WEEK;
    const edge = Math.max(farm.now + 1, nextWeek + random.pick([-301, -299, -1, 0, 1]));
    const soon = farm.now + random.pick([1, 12, 12, 150, 299, 300, 1 + random.below(DAY)]);
    return random.mostly(soon, [edge, edge, edge, farm.now + 1 + random.below(3 * WEEK)], 8);
  }

  /** Acts on a position that passes a test, and most often on a young one. */
  const onOne = (fits: (holding) => boolean, act: (when: number, id: bigint, holding) => Promise<unknown>) => {
    return (when: number) => {
      const fitting = live().filter(([, holding]) => fits(holding));
      const young = fitting.filter(([id]) => farm.model.isYoung(id));
      const chosen = random.maybePick(young.length > 0 && random.flag() ? young : fitting);
      return chosen && act(when, ...chosen);
    };
  };
  const isListed = ({ isToken }) => !isToken;
  const isModestToken = ({ isToken, liquidity }) => isToken && liquidity < 10n ** 35n;

  const moves: Record<string, (when: number) => Promise<unknown> | undefined> = {
    open: (when) => (live().length < MOST_OPEN ? farm.open(when, range(), liquidity()) : undefined),
    mint: (when) => (live().length < MOST_OPEN ? farm.mint(when, range(), budget()) : undefined),
    trade: (when) => farm.tradeTo(when, 10 * (random.below(12) - 6) + random.pick([0, 5, 5])),
    extend: (when) => farm.extend(when, weekAt(when) + random.pick([0, 0, 0, 1, 2])),
    grow: onOne(isListed, (when, id) => farm.grow(when, id, random.size(10n ** 36n))),
    shrink: onOne(
      ({ isToken, liquidity }) => liquidity > (isToken ? 1n : 2n * PAYING),
      (when, id, { isToken, liquidity }) =>
        farm.shrink(when, id, isToken ? random.size(liquidity - 1n) : liquidity / 2n),
    ),
    move: onOne(isModestToken, (when, id) => farm.reinvest(when, id, range(), budget())),
    compound: onOne(isModestToken, (when, id, holding) => farm.reinvest(when, id, holding.range, budget())),
    wrap: onOne(isListed, (when, id) => farm.wrap(when, id)),
    transfer: onOne(Boolean, (when, id, { holder }) => farm.transfer(when, id, holder === bob.address ? alice : bob)),
    close: onOne(Boolean, (when, id) => farm.close(when, id)),
  };
  const extensions: typeof moves = {
    async order(when) {
      const xToY = random.flag();
      const order = await farm.order(when, xToY, farm.tick + random.pick(xToY ? [10, 20] : [0, -10]), budget());
      return orders.push(order.id);
    },
    "close an order": (when) =>
      orders.length > 2 ? farm.send(when, () => clamm.closeOrder(orders.shift(), 0n, 0n, alice)) : undefined,
    // A swap there and back, with a deposit and a move at the far end, and then a close, all in one second.
    tab: onOne(
      (holding) => isModestToken(holding) && holding.holder === alice.address,
      (when, id) => {
        const xToY = random.flag();
        const steps = [
          encode("swap", key, xToY, 10n ** 15n, false, noLimit(xToY)),
          encode("createPosition", key, ...range(), random.size(10n ** 24n), ...ANY_PRICE),
          encode("reinvestNft", id, depositOf(...range(), budget(), budget()), alice.address),
          encode("swap", key, !xToY, 10n ** 15n, true, noLimit(!xToY)),
          encode("withdrawNft", id, ALL, 0n, 0n, alice.address),
        ];
        return farm.send(when, () => clamm.multicallNet(steps));
      },
    ),
  };
  const all = withExtensions ? { ...moves, ...extensions } : moves;
  const names = [...Object.keys(all), ...COMMON.filter((name) => name in all)];
  for (const name of names) counts[name] ??= 0;

  for (let step = 1; step <= STEPS; step++) {
    const name = random.pick(names);
    const when = nextTime();
    const forfeitable = live().flatMap(([id, { liquidity }]) => (farm.model.isYoung(id) ? [{ id, liquidity }] : []));
    const before = farm.now;
    const wasRunning = farm.week(weekAt(when)) <= farm.model.lastWeek;
    const hasRun = farm.model.lastWeek > 0;
    if ((await all[name](when)) === undefined) continue;

    count(name);
    if (hasRun && !wasRunning) count(name === "extend" ? "restart" : "while off");
    if (forfeitable.some(({ id, liquidity }) => farm.model.isYoung(id) && farm.model.liquidityOf(id) < liquidity)) {
      count("forfeit");
    }
    if ([...farm.holdings].some(([id, { isBook }]) => isBook && farm.isInRange(id))) count("book in range");
    if (step % 10 === 0) await farm.look(random.flag() ? when : nextTime(), 2, weekAt(before));
  }

  const end = farm.now + 4 * WEEK;
  for (let first = -1; first <= weekAt(end); first += 53) {
    await farm.look(end, Math.min(53, weekAt(end) - first + 1), first);
  }
}

/** Plays a few histories, each on a fresh exchange, and requires that between them they did every kind of thing. */
async function playAll(load: () => Promise<Exchange>, withExtensions: boolean) {
  const counts: Record<string, number> = {};
  for (let seed = FIRST_SEED; seed < FIRST_SEED + HISTORIES; seed++) {
    await play(await RangeFarm.of(await load()), new Random(`meter ${seed}`), withExtensions, counts);
  }
  const situations = ["restart", "while off", "forfeit", ...(withExtensions ? ["book in range"] : [])];
  reportCounts(counts, [...Object.keys(counts), ...situations]);
}

describeInFullRun("Random histories of a metered pool", () => {
  it("give no position or funder more than the exact seconds, and less only by rounding [I39]", () =>
    playAll(loadExchange, false));

  it("do the same with orders, tabs and an oracle, behind a proxy [I39, I42]", () =>
    playAll(async () => {
      const exchange = await loadExchange(true);
      await exchange.asAdmin.extendOracle(exchange.key, 1_800);
      return exchange;
    }, true));
});
