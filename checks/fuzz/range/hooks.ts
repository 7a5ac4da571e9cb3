// Creating hooked pools, and changing what a hook answers.
import { MaxUint256, ZeroHash } from "ethers";
import { PERCENT_100 } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import type { Random } from "../random";
import type { World } from "../world";
import { addPool, anyNewPool, creationArgs, type NewPool } from "./creation";

const MAX_HOOKED_POOLS = 3;
const MAX_CAP = PERCENT_100 / 10n;

/** The awkward hook's ways to fail, each with its payload: it reverts, says nothing or too little, writes, burns gas or floods. */
const QUIRKS = [
  [1, "0x1234"],
  [2, "0x"],
  [2, ZeroHash],
  [3, "0x"],
  [4, "0x"],
  [5, "0x"],
] as const;

/** The fee of the pool's tier is its cap. The key that it gets has the hook's number too. */
export function hookedPoolCreation(world: World, from: string, plan: NewPool): Call {
  const { exchange, journal, deployment } = world;
  const { fee: cap, tickSpacing } = plan.key.feeTier;
  return {
    ...deployment.clamm.prepare("createHookedPool", ...creationArgs(plan)),
    from,
    predict() {
      const hook = exchange.hooks.find(({ address }) => address === from);
      refuseIf(!hook, "NotAContract");
      refuseIf(tickSpacing === 0 || tickSpacing > 100, "InvalidTickSpacing");
      refuseIf(cap > MAX_CAP, "InvalidFee");
      const numbered = [...new Set([...exchange.hookedPools.map((pool) => pool.hook), hook])];
      const fee = BigInt(numbered.indexOf(hook) + 1) * PERCENT_100 + cap;
      const key = { ...plan.key, feeTier: { fee, tickSpacing } };
      const pool = addPool(world, from, { ...plan, key }, 2 ** 31 + exchange.hookedPools.length);
      pool.hook = hook;
      pool.model.keepsTime = false;
      journal.emit("HookAttached", pool.id, from);
      return key;
    },
  };
}

/** The hooks mostly take turns. Now and then an account without code tries, or a pool is asked for again. */
export function createHookedPool(world: World, random: Random): Call | undefined {
  const { hooks, hookedPools } = world.exchange;
  if (hookedPools.length >= MAX_HOOKED_POOLS) return undefined;
  const unused = hooks.filter((hook) => !hookedPools.some((pool) => pool.hook === hook));
  const { address } = random.pick(unused.length > 0 ? unused : hooks);
  const tier = {
    fee: random.pick([0n, 3n * 10n ** 9n, 10n ** 10n, MAX_CAP]),
    tickSpacing: random.pick([1, 7, 60, 100]),
  };
  const plan = anyNewPool(world, random, tier);
  const odd = [
    ...[{ fee: MAX_CAP + 1n }, { fee: PERCENT_100 }, { tickSpacing: 0 }, { tickSpacing: 101 }].map((flaw) => {
      return { ...plan.key, feeTier: { ...tier, ...flaw } };
    }),
    ...hookedPools.map(({ key, cap }) => ({ ...key, feeTier: { ...key.feeTier, fee: cap } })),
  ];
  const from = random.mostly(address, [world.deployment.deployer]);
  return hookedPoolCreation(world, from, { ...plan, key: random.mostly(plan.key, odd, 6) });
}

function setQuirk(world: World, random: Random, quirk: number, payload: string): Call {
  const [hook] = world.exchange.hooks;
  const call = world.deployment.awkwardHook.prepare("setQuirk", quirk, payload);
  return { ...call, from: world.anyUser(random), predict: () => void (hook.misbehaves = quirk !== 0) };
}

export function spoilHook(world: World, random: Random): Call {
  const [quirk, payload] = random.pick(QUIRKS);
  return setQuirk(world, random, quirk, payload);
}

/** A hook that misbehaves is mostly mended next. */
export function changeHook(world: World, random: Random): Call {
  const [hook] = world.exchange.hooks;
  if (random.oneIn(4)) return spoilHook(world, random);
  if (hook.misbehaves) return setQuirk(world, random, 0, "0x");
  const fee = random.pick([0n, 1n, random.size(MAX_CAP), 10n ** 9n, 10n ** 10n, PERCENT_100, 2n ** 64n, MaxUint256]);
  const memoStep = random.pick([0n, random.size(2n ** 80n)]);
  return {
    ...world.deployment.awkwardHook.prepare("setAnswer", fee, memoStep),
    from: world.anyUser(random),
    predict: () => void Object.assign(hook, { fee, memoStep }),
  };
}
