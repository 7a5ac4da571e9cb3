import { ZeroAddress } from "ethers";
import { IBinPool__factory } from "../../../../typechain-types";
import { MAX_EDGE, W } from "../../bins/curve";
import { BinModel } from "../../bins/model";
import { refuseIf } from "../../model";
import { expectSame } from "../../random/assertions";
import { anyPair } from "../paths";
import { Remote } from "../remote";
import type { Rolls } from "../rolls";
import type { Stage } from "../stage";
import type { Call, Twin, World } from "../world";
import { BinPoolTwin, type Access } from "./pool";

const POOL_ABI = IBinPool__factory.createInterface();
const MAX_POOLS = 6;
export const MAX_FEE = (9n * W) / 10n;

export class BinFactoryTwin implements Twin {
  readonly pools: BinPoolTwin[] = [];
  readonly identities = new Set<string>();
  owner: string;
  receiver: string;
  /** In thousandths. */
  ratio = 100n;
  lendingRate = 0n;

  constructor({ users, distributor }: Stage) {
    this.owner = users[0];
    this.receiver = distributor.address;
  }

  claim(world: World, pool: BinPoolTwin, isTokenA: boolean) {
    refuseIf(this.receiver === ZeroAddress, "FactoryNoProtocolFeeReceiver");
    const amount = world.touch(pool).model.claimProtocolFee(isTokenA);
    pool.pay(world, this.receiver, isTokenA ? [amount, 0n] : [0n, amount]);
  }

  async check({ stage: { factory } }: World) {
    const views = ["owner", "protocolFeeReceiver", "protocolFeeRatioD3", "protocolLendingFeeRateD18", "poolCount"];
    const open = this.pools.filter(({ access }) => access.accessor === ZeroAddress).length;
    const shown = await Promise.all([...views, "poolPermissionedCount"].map((view) => factory.read(view)));
    const expected = [this.owner, this.receiver, this.ratio, this.lendingRate, open, this.pools.length - open];
    expectSame("The factory's settings [I3]", shown, expected);
  }
}

function anySettings({ extreme }: World, rolls: Rolls) {
  const anyFee = () => rolls.pick(extreme ? [0n, 1n, W / 10n, MAX_FEE] : [0n, 10n ** 14n, 3n * 10n ** 15n, W / 100n]);
  const feeAIn = anyFee();
  const spacing = rolls.pick(extreme ? [1, 60, 10_000] : [1, 10, 60, 200]);
  const last = Math.floor(MAX_EDGE / spacing) - 4;
  return {
    ...{ feeAIn, feeBIn: rolls.flag() ? feeAIn : anyFee(), spacing, lookback: rolls.pick([1, 3, 12, 3_600]) },
    activeTick: extreme ? rolls.pick([0, -last, last, rolls.below(2 * last) - last]) : rolls.below(5) - 2,
    kinds: rolls.mostly(15, [1, 3, 13], 8),
  };
}

const MALFORMED = [
  [{ feeBIn: MAX_FEE + 1n }, "FactoryInvalidFee"],
  [{ spacing: 10_001 }, "FactoryInvalidTickSpacing"],
  [{ lookback: 0 }, "FactoryInvalidLookback"],
  [{ kinds: 16 }, "FactoryInvalidKinds"],
  [{ activeTick: MAX_EDGE }, "PoolTickMaxExceeded"],
] as const;

/** The shortest of the factory's five functions that can say this. */
function creationOf({ feeAIn, feeBIn, spacing, lookback, activeTick, kinds }, tokens: string[], access: Access) {
  const isOpen = access.accessor === ZeroAddress;
  const options = isOpen || (access.liquidity && access.swaps) ? [] : [access.liquidity, access.swaps];
  const fees = feeAIn === feeBIn && options.length === 0 ? [feeAIn] : [feeAIn, feeBIn];
  const types = [...fees.map(() => "uint64"), "uint16,uint32,address,address,int32,uint8"];
  const args = [...fees, spacing, lookback, ...tokens, activeTick, kinds];
  if (isOpen) return { method: `create(${types})`, args };
  const method = `createPermissioned(${[...types, "address", ...options.map(() => "bool")]})`;
  return { method, args: [...args, access.accessor, ...options] };
}

export function createPool(world: World, rolls: Rolls): Call {
  const { factory, stage } = world;
  if (factory.pools.length >= MAX_POOLS) return undefined;
  const tokens = anyPair(world, rolls, world.tokens.slice(1));
  const [flaw, refusal] = rolls.oneIn(16) ? rolls.pick(MALFORMED) : [];
  const access = rolls.oneIn(4)
    ? { accessor: stage.client.address, liquidity: rolls.flag(), swaps: rolls.flag() }
    : { accessor: ZeroAddress, liquidity: false, swaps: false };
  const variableFees = access.accessor !== ZeroAddress && rolls.flag() ? { feeAIn: 0n, feeBIn: 0n } : {};
  const settings = { ...anySettings(world, rolls), ...variableFees, ...flaw };
  const identity = String([Object.values({ ...settings, activeTick: 0 }), tokens, Object.values(access)]);
  const depth = rolls.pick(world.extreme ? [10n ** 9n, 10n ** 18n, 10n ** 27n, 2n ** 100n, 2n ** 122n] : [10n ** 24n]);
  return {
    ...{ from: world.anyUser(rolls), to: stage.factory, ...creationOf(settings, tokens, access) },
    predict() {
      refuseIf(refusal !== undefined, refusal);
      refuseIf(factory.identities.has(identity), "FactoryPoolAlreadyExists");
      world.touch(factory).identities.add(identity);
    },
    after({ returned }) {
      const decimals = tokens.map((token) => stage.decimals.get(token)) as [number, number];
      const model = new BinModel({ ...settings, decimals }, world.now);
      Object.assign(model, { protocolFeeRatio: factory.ratio, lendingFeeRate: factory.lendingRate });
      const contract = new Remote(stage.chain, "binPool", returned, POOL_ABI);
      factory.pools.push(world.touch(new BinPoolTwin(contract, Object.freeze(tokens), model, access, depth)));
    },
  };
}

/** A call that only the owner may make, which now and then someone else tries. */
function asOwner(world: World, rolls: Rolls, method: string, args: unknown[], apply: () => void): Call {
  const { owner } = world.factory;
  const from = owner === ZeroAddress || rolls.oneIn(6) ? world.anyUser(rolls) : owner;
  function predict() {
    refuseIf(from !== world.touch(world.factory).owner, "OwnableUnauthorizedAccount");
    apply();
  }
  return { from, to: world.stage.factory, method, args, predict };
}

export function setRatio(world: World, rolls: Rolls) {
  const ratio = rolls.pick([0n, 0n, 1n, 100n, 250n, 251n]);
  return asOwner(world, rolls, "setProtocolFeeRatio", [ratio], () => {
    refuseIf(ratio > 250n, "FactoryInvalidProtocolFeeRatio");
    world.factory.ratio = ratio;
  });
}

export function setLendingRate(world: World, rolls: Rolls) {
  const rate = rolls.pick([0n, 1n, W / 1000n, W / 50n, W / 50n + 1n]);
  return asOwner(world, rolls, "setProtocolLendingFeeRate", [rate], () => {
    refuseIf(rate > W / 50n, "FactoryInvalidLendingFeeRate");
    world.factory.lendingRate = rate;
  });
}

export function setReceiver(world: World, rolls: Rolls) {
  const receiver = rolls.mostly(world.stage.distributor.address, [world.anyUser(rolls), ZeroAddress], 2);
  return asOwner(world, rolls, "setProtocolFeeReceiver", [receiver], () => void (world.factory.receiver = receiver));
}

export function changeOwner(world: World, rolls: Rolls) {
  const { factory } = world;
  if (rolls.oneIn(4)) {
    return asOwner(world, rolls, "renounceOwnership", [], () => {
      refuseIf(factory.ratio !== 0n, "FactoryProtocolFeeOnRenounce");
      factory.owner = ZeroAddress;
    });
  }
  const owner = rolls.mostly(world.anyUser(rolls), [ZeroAddress]);
  return asOwner(world, rolls, "transferOwnership", [owner], () => {
    refuseIf(owner === ZeroAddress, "OwnableInvalidOwner");
    factory.owner = owner;
  });
}

export function updatePool(world: World, rolls: Rolls): Call {
  const [{ factory, stage }, pool] = [world, rolls.pick(world.factory.pools)];
  if (!pool) return undefined;
  const [method, change] = rolls.pick([
    ["updateProtocolFeeRatioForPool", { protocolFeeRatio: factory.ratio }],
    ["updateProtocolLendingFeeRateForPool", { lendingFeeRate: factory.lendingRate }],
  ] as const);
  const target = rolls.mostly(pool.contract, [stage.router]);
  function predict() {
    refuseIf(target !== pool.contract, "FactoryUnknownPool");
    Object.assign(world.touch(pool).model, change);
  }
  return { from: world.anyUser(rolls), to: stage.factory, method, args: [target], predict };
}

/** @param isTokenA Both tokens, if it is not given. */
export function claimProtocolFee(world: World, from: string, pool: BinPoolTwin, isTokenA?: boolean): Call {
  const sides = isTokenA === undefined ? [] : [isTokenA];
  return {
    ...{ from, to: world.stage.factory, args: [pool.contract, ...sides] },
    method: `claimProtocolFeeForPool(${["address", ...sides.map(() => "bool")]})`,
    predict: () => (sides.length > 0 ? sides : [true, false]).forEach((side) => world.factory.claim(world, pool, side)),
  };
}

export function takeProtocolFee(world: World, rolls: Rolls) {
  const pool = rolls.pick(world.factory.pools);
  return pool && claimProtocolFee(world, world.anyUser(rolls), pool, rolls.pick([true, false, undefined]));
}
