import { deepStrictEqual } from "node:assert";
import { expect } from "chai";
import { dataSlice, getAddress, id } from "ethers";
import { Random } from "../../checks/fuzz/random";
import { FIRST_SEED, reportCounts, STEPS } from "../support/random/runs";
import { Moves, type Move } from "../support/upgrade/moves";
import { ADMIN, RELEASED_CODE, ReleasedProxy, TRADER } from "../support/upgrade/proxy";

/**
 * What an owner does under the released code: + opens a position, - closes one, > gives one away, and < is given one.
 * Today's code takes a stored length of zero for "none or one", so each way to come by a short list is here.
 */
const PASTS = ["", "+", "<", "++-", "+-", "++>>", "++", "++<+-+"];

/** What an owner does first after the upgrade. Every past meets each of these. */
const FIRST_DEEDS = ["+", "-", ">", "<"];

const OWNERS = PASTS.flatMap((past) =>
  FIRST_DEEDS.map((first) => ({ past, first, address: dataSlice(id(`${past} ${first}`), 12) })),
);
const EVERYONE = [ADMIN, TRADER, ...OWNERS.map(({ address }) => address)];

/** Seconds before a call. */
const PAUSES = [0, 0, 1, 12, 3_600, 86_400];

/** In a script, this stands for a look at every owner. */
const CENSUS = undefined;

/** Each move is chosen when its turn comes. */
type Script = AsyncGenerator<Move | typeof CENSUS>;

/** The admin has the long list that gifts go to and come from. */
async function* deedsOf(moves: Moves, owner: string, deeds: string): Script {
  for (const deed of deeds) {
    if (deed === "+") yield moves.open(owner);
    if (deed === "-") yield moves.close(owner);
    if (deed === ">") yield moves.give(owner, ADMIN);
    if (deed !== "<") continue;
    yield moves.open(ADMIN);
    yield moves.give(ADMIN, owner);
  }
}

async function* history(moves: Moves, random: Random): Script {
  for (const { address, past } of random.shuffled(OWNERS)) {
    yield* deedsOf(moves, address, past);
    yield moves.trade();
  }
  for (const owner of random.shuffled(EVERYONE)) {
    for (let left = await moves.countOf(owner); left > 0; left--) {
      yield moves.tend(owner);
      yield random.flag() ? moves.tend(owner) : moves.trade();
    }
  }
}

async function* continuation(moves: Moves, random: Random): Script {
  yield CENSUS;
  for (const { address, first } of random.shuffled(OWNERS)) yield* deedsOf(moves, address, first);
  for (let step = 0; step < STEPS; step++) {
    const owner = random.pick(EVERYONE);
    yield random.pick([
      ...[() => moves.trade(), () => moves.trade(), () => moves.tend(owner), () => moves.tend(owner)],
      ...[
        () => moves.open(owner),
        () => moves.close(owner),
        () => moves.give(owner, random.pick([owner, random.pick(EVERYONE)])),
      ],
    ])();
  }
  yield CENSUS;
  for (const owner of random.shuffled(EVERYONE)) {
    yield* deedsOf(moves, owner, "-".repeat(await moves.countOf(owner)));
    // A list that today's code has emptied must serve again.
    if (random.oneIn(4)) yield* deedsOf(moves, owner, "++--");
    yield* await moves.takeCredits(owner);
  }
  yield CENSUS;
}

describe("A proxy that the first release deployed and filled", () => {
  const counts: Record<string, number> = {};
  const count = (what: string, times = 1) => (counts[what] = (counts[what] ?? 0) + times);
  let proxy: ReleasedProxy;
  /** The continuation, as the released code played it. */
  const steps: { time: number; move?: Move; outcome?: object; seen: Awaited<ReturnType<typeof look>> }[] = [];

  const look = (move?: Move) => proxy.look(move ? [move.from, ...(move.others ?? [])] : EVERYONE);

  async function send(when: string, { from, call }: Move) {
    const outcome = await proxy.send(from, call);
    if ("refusal" in outcome) count(`${when}: ${outcome.refusal.split("(")[0]}`);
    else count(`${when}: ${call.method}`);
    if ("logs" in outcome)
      count(`${when}: ticks crossed`, proxy.clamm.events(outcome.logs, "TicksCrossed").flat(2).length);
    return outcome;
  }

  before("is filled further, used on as it is, then put back and upgraded", async () => {
    const random = new Random(String(FIRST_SEED));
    proxy = await ReleasedProxy.start();
    const { chain, clamm } = proxy;
    await proxy.fund(EVERYONE);
    const moves = await Moves.on(proxy, random);
    for await (const move of history(moves, random)) {
      chain.now += random.pick(PAUSES);
      await send("before", move);
    }

    const putBack = await chain.snapshot();
    for await (const move of continuation(moves, random)) {
      chain.now += random.pick(PAUSES);
      const outcome = move && (await send("after", move));
      steps.push({ time: chain.now, move, outcome, seen: await look(move) });
    }
    await putBack();
    await proxy.mustSend(ADMIN, clamm.prepare("setCode", await proxy.deployTodaysCode()));
    expect(await clamm.read("generation")).to.equal(4n);
  });

  it("keeps time in all its pools and tiers, once upgraded", async () => {
    for (const key of proxy.keys) {
      expect(await proxy.clamm.read("keepsTime", key)).to.equal(true);
      expect(await proxy.clamm.read("isUntimedFeeTier", key.feeTier)).to.equal(false);
    }
  });

  it("cannot go back to the released code [I17]", async () => {
    const outcome = await proxy.send(ADMIN, proxy.clamm.prepare("setCode", RELEASED_CODE));
    expect(outcome).to.deep.equal({ refusal: `SetCodeHashError(${getAddress(RELEASED_CODE)})` });
  });

  it("reads, logs and pays for every position as the released code would have, down to the last [I2, I17]", async () => {
    for (const [i, { time, move, outcome, seen }] of steps.entries()) {
      proxy.chain.now = time;
      const call = move?.packed?.call ?? move?.call;
      const found = call && (await proxy.send(move.from, call));
      if (move?.packed && "returned" in found) {
        found.returned = move.packed.asReleased(found.returned as bigint);
        count(`after: as ${call.method}`);
      }
      try {
        deepStrictEqual({ outcome: found, seen: await look(move) }, { outcome, seen });
      } catch (cause) {
        throw new Error(`Step ${i}, ${call?.method ?? "a look at everyone"}, differs. ${cause.message}`, { cause });
      }
    }

    const inherited = steps[0].seen.accounts.flatMap(({ all }) => all);
    count("inherited positions", inherited.length);
    count("inherited positions with fees", inherited.filter((each) => each.tokensOwedX + each.tokensOwedY > 0n).length);
    count("inherited positions with seconds", inherited.filter((each) => each.secondsPerLiquidityInside > 0n).length);
    const calls = ["createPosition", "changeLiquidity", "claimFee", "transferPosition", "removePosition", "swap"];
    const happenings = [...calls, "removePositionToCredit", "updatePositionSecondsPerLiquidity", "ticks crossed"];
    reportCounts(counts, [
      ...["before", "after"].flatMap((when) => happenings.map((what) => `${when}: ${what}`)),
      ...["PositionNotFound", "withdrawCredit", "as swapOne", "as swapPath"].map((what) => `after: ${what}`),
      ...["fees", "seconds"].map((what) => `inherited positions with ${what}`),
    ]);
    const lengthsAt = ({ seen }: (typeof steps)[number]) => seen.accounts.map((account) => account.count);
    const lengthAfter = (past: string) =>
      [...past].reduce((length, deed) => length + ("+<".includes(deed) ? 1 : -1), 0);
    expect(lengthsAt(steps[0]).slice(2)).to.deep.equal(OWNERS.map(({ past }) => lengthAfter(past)));
    expect(lengthsAt(steps.at(-1))).to.deep.equal(EVERYONE.map(() => 0));
  });
});
