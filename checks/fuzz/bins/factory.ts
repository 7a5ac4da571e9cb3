import { ZeroAddress } from "ethers";
import { IBinPool__factory } from "../../../typechain-types";
import { MAX_EDGE, W } from "../../../test/support/bins/curve";
import { BinModel, type BinPoolSettings } from "../../../test/support/bins/model";
import { Refusal, refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { Contract, type AnyContract, type PreparedCall } from "../contract";
import type { Deployment } from "../deployment";
import { mapPair, type Pair } from "../lists";
import { asOwner } from "../ownable";
import { anyPair } from "../paths";
import type { Random } from "../random";
import type { Checkable, World } from "../world";
import { BinPoolState, OPEN_TO_ALL, type Access } from "./pool";

const MAX_POOLS = 6;
export const MAX_FEE = (9n * W) / 10n;

export class BinFactoryState implements Checkable {
  readonly pools: BinPoolState[] = [];
  readonly identities = new Set<string>();
  owner: string;
  pendingOwner = ZeroAddress;
  receiver: string;
  /** In thousandths. */
  ratio = 100n;
  lendingRate = 0n;

  constructor({ deployer, distributor }: Deployment) {
    this.owner = deployer;
    this.receiver = distributor.address;
  }

  handTo(owner: string): void {
    this.owner = owner;
    this.pendingOwner = ZeroAddress;
  }

  claim(world: World, pool: BinPoolState, isTokenA: boolean): void {
    refuseIf(this.receiver === ZeroAddress, "FactoryNoProtocolFeeReceiver");
    const amount = world.touch(pool).model.claimProtocolFee(isTokenA);
    pool.pay(world, this.receiver, isTokenA ? [amount, 0n] : [0n, amount]);
  }

  async check({ deployment: { factory } }: World): Promise<void> {
    const shown = await Promise.all([
      factory.read("owner"),
      factory.read("pendingOwner"),
      factory.read("protocolFeeReceiver"),
      factory.read("protocolFeeRatioD3"),
      factory.read("protocolLendingFeeRateD18"),
      factory.read("poolCount"),
      factory.read("poolPermissionedCount"),
    ]);
    const open = this.pools.filter(({ access }) => access.accessor === ZeroAddress).length;
    const settings = [this.owner, this.pendingOwner, this.receiver, this.ratio, this.lendingRate];
    expectSame("The factory's settings [I3]", shown, [...settings, open, this.pools.length - open]);
  }
}

type Settings = Omit<BinPoolSettings, "decimals">;

interface NewPool {
  settings: Settings;
  /** In the order of their addresses. */
  tokens: Pair<string>;
  access: Access;
  /** The size of a large deposit, in shares. */
  depth: bigint;
}

function anySettings({ extreme }: World, random: Random): Settings {
  const anyFee = (): bigint =>
    random.pick(extreme ? [0n, 1n, W / 10n, MAX_FEE] : [0n, 10n ** 14n, 3n * 10n ** 15n, W / 100n]);
  const feeAIn = anyFee();
  const spacing = random.pick(extreme ? [1, 60, 10_000] : [1, 10, 60, 200]);
  const last = Math.floor(MAX_EDGE / spacing) - 4;
  return {
    ...{ feeAIn, feeBIn: random.flag() ? feeAIn : anyFee(), spacing, lookback: random.pick([1, 3, 12, 3_600]) },
    activeTick: extreme ? random.pick([0, -last, last, random.below(2 * last) - last]) : random.below(5) - 2,
    kinds: random.mostly(15, [1, 3, 13], 8),
  };
}

const MALFORMED: [flaw: Partial<Settings>, refusal: string][] = [
  [{ feeBIn: MAX_FEE + 1n }, "FactoryInvalidFee"],
  [{ spacing: 10_001 }, "FactoryInvalidTickSpacing"],
  [{ lookback: 0 }, "FactoryInvalidLookback"],
  [{ kinds: 16 }, "FactoryInvalidKinds"],
  [{ activeTick: MAX_EDGE }, "PoolTickMaxExceeded"],
];

/** The types of the arguments that follow the fees in each of the factory's five functions. */
const SHARED = "uint16,uint32,address,address,int32,uint8";

/** The shortest of those functions that can say this. */
function prepareCreation({ factory }: Deployment, { settings, tokens, access }: NewPool): PreparedCall<string> {
  const { feeAIn, feeBIn, spacing, lookback, activeTick, kinds } = settings;
  const { accessor, liquidity, swaps } = access;
  const shared = [spacing, lookback, ...tokens, activeTick, kinds] as const;
  if (accessor === ZeroAddress) {
    return feeAIn === feeBIn
      ? factory.prepare(`create(uint64,${SHARED})`, feeAIn, ...shared)
      : factory.prepare(`create(uint64,uint64,${SHARED})`, feeAIn, feeBIn, ...shared);
  }
  if (liquidity && swaps) {
    return feeAIn === feeBIn
      ? factory.prepare(`createPermissioned(uint64,${SHARED},address)`, feeAIn, ...shared, accessor)
      : factory.prepare(`createPermissioned(uint64,uint64,${SHARED},address)`, feeAIn, feeBIn, ...shared, accessor);
  }
  const method = `createPermissioned(uint64,uint64,${SHARED},address,bool,bool)`;
  return factory.prepare(method, feeAIn, feeBIn, ...shared, accessor, liquidity, swaps);
}

/** @param refusal The error for settings that are malformed. */
export function poolCreation(world: World, from: string, pool: NewPool, refusal?: string): Call {
  const { factory, deployment } = world;
  const { settings, tokens, access, depth } = pool;
  const identity = String([Object.values({ ...settings, activeTick: 0 }), tokens, Object.values(access)]);
  const creation = prepareCreation(deployment, pool);
  return {
    ...creation,
    from,
    predict() {
      if (refusal) throw new Refusal(refusal);
      refuseIf(factory.identities.has(identity), "FactoryPoolAlreadyExists");
      world.touch(factory).identities.add(identity);
    },
    after({ output }) {
      const decimals = mapPair(tokens, (token) => world.decimalsOf(token));
      const model = new BinModel({ ...settings, decimals }, world.now);
      model.protocolFeeRatio = factory.ratio;
      model.lendingFeeRate = factory.lendingRate;
      const contract = new Contract(deployment.chain, "binPool", creation.decode(output), IBinPool__factory.abi);
      factory.pools.push(world.touch(new BinPoolState(contract, Object.freeze(tokens), model, access, depth)));
    },
  };
}

export function createPool(world: World, random: Random): Call | undefined {
  if (world.factory.pools.length >= MAX_POOLS) return undefined;
  const tokens = anyPair(world, random, world.tokens.slice(1));
  const [flaw, refusal] = random.oneIn(16) ? random.pick(MALFORMED) : [];
  const access = random.oneIn(4)
    ? { accessor: world.deployment.client.address, liquidity: random.flag(), swaps: random.flag() }
    : OPEN_TO_ALL;
  const variableFees = access !== OPEN_TO_ALL && random.flag() ? { feeAIn: 0n, feeBIn: 0n } : {};
  const settings = { ...anySettings(world, random), ...variableFees, ...flaw };
  const depth = random.pick(world.extreme ? [10n ** 9n, 10n ** 18n, 10n ** 27n, 2n ** 100n, 2n ** 122n] : [10n ** 24n]);
  return poolCreation(world, world.anyUser(random), { settings, tokens, access, depth }, refusal);
}

export function setRatio(world: World, random: Random): Call {
  const ratio = random.pick([0n, 0n, 1n, 100n, 250n, 251n]);
  return asOwner(world, random, world.factory, world.deployment.factory.prepare("setProtocolFeeRatio", ratio), () => {
    refuseIf(ratio > 250n, "FactoryInvalidProtocolFeeRatio");
    world.factory.ratio = ratio;
  });
}

export function setLendingRate(world: World, random: Random): Call {
  const rate = random.pick([0n, 1n, W / 1000n, W / 50n, W / 50n + 1n]);
  return asOwner(
    world,
    random,
    world.factory,
    world.deployment.factory.prepare("setProtocolLendingFeeRate", rate),
    () => {
      refuseIf(rate > W / 50n, "FactoryInvalidLendingFeeRate");
      world.factory.lendingRate = rate;
    },
  );
}

export function setReceiver(world: World, random: Random): Call {
  const receiver = random.mostly(world.deployment.distributor.address, [world.anyUser(random), ZeroAddress], 2);
  return asOwner(
    world,
    random,
    world.factory,
    world.deployment.factory.prepare("setProtocolFeeReceiver", receiver),
    () => void (world.factory.receiver = receiver),
  );
}

function offerOwnership(world: World, random: Random): Call {
  const offered = random.mostly(world.anyUser(random), [ZeroAddress]);
  const call = world.deployment.factory.prepare("offerOwnership", offered);
  return asOwner(world, random, world.factory, call, () => void (world.factory.pendingOwner = offered));
}

function acceptOwnership(world: World, random: Random): Call {
  const { factory } = world;
  const from = factory.pendingOwner === ZeroAddress || random.oneIn(4) ? world.anyUser(random) : factory.pendingOwner;
  return {
    ...world.deployment.factory.prepare("acceptOwnership"),
    from,
    predict() {
      refuseIf(from !== factory.pendingOwner, "FactoryNotPendingOwner");
      world.touch(factory).handTo(from);
    },
  };
}

export function changeOwner(world: World, random: Random): Call {
  const { factory } = world;
  if (random.oneIn(factory.pendingOwner === ZeroAddress ? 8 : 2)) return acceptOwnership(world, random);
  if (random.flag()) return offerOwnership(world, random);
  if (random.oneIn(4)) {
    return asOwner(world, random, world.factory, world.deployment.factory.prepare("renounceOwnership"), () => {
      refuseIf(factory.ratio !== 0n, "FactoryProtocolFeeOnRenounce");
      factory.handTo(ZeroAddress);
    });
  }
  const owner = random.mostly(world.anyUser(random), [ZeroAddress]);
  return asOwner(world, random, world.factory, world.deployment.factory.prepare("transferOwnership", owner), () => {
    refuseIf(owner === ZeroAddress, "OwnableInvalidOwner");
    factory.handTo(owner);
  });
}

export function updatePool(world: World, random: Random): Call | undefined {
  const { factory, deployment } = world;
  const pool = random.maybePick(factory.pools);
  if (!pool) return undefined;
  const [method, change] = random.pick([
    ["updateProtocolFeeRatioForPool", { protocolFeeRatio: factory.ratio }],
    ["updateProtocolLendingFeeRateForPool", { lendingFeeRate: factory.lendingRate }],
  ] as const);
  const target = random.mostly<AnyContract>(pool.contract, [deployment.router]);
  return {
    ...deployment.factory.prepare(method, target),
    from: world.anyUser(random),
    predict() {
      refuseIf(target !== pool.contract, "FactoryUnknownPool");
      Object.assign(world.touch(pool).model, change);
    },
  };
}

/** @param isTokenA Both tokens, if it is not given. */
export function claimProtocolFee(world: World, from: string, pool: BinPoolState, isTokenA?: boolean): Call {
  const { factory } = world.deployment;
  const sides = isTokenA === undefined ? [true, false] : [isTokenA];
  return {
    ...(isTokenA === undefined
      ? factory.prepare("claimProtocolFeeForPool(address)", pool.contract)
      : factory.prepare("claimProtocolFeeForPool(address,bool)", pool.contract, isTokenA)),
    from,
    predict: () => sides.forEach((side) => world.factory.claim(world, pool, side)),
  };
}

export function takeProtocolFee(world: World, random: Random): Call | undefined {
  const pool = random.maybePick(world.factory.pools);
  return pool && claimProtocolFee(world, world.anyUser(random), pool, random.pick([true, false, undefined]));
}
