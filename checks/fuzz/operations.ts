import { DAY, WEEK, weekOf } from "../../test/support/escrow/votes";
import * as direct from "./bins/direct";
import * as factory from "./bins/factory";
import * as nfts from "./bins/nfts";
import type { Operation } from "./call";
import * as fees from "./escrow/fees";
import { govern } from "./escrow/governor";
import * as locking from "./escrow/locking";
import * as funding from "./incentives/funding";
import * as meters from "./incentives/meters";
import * as payouts from "./incentives/payouts";
import { createFarm } from "./incentives/shapes";
import * as units from "./incentives/units";
import * as votes from "./incentives/votes";
import { waitForEdge } from "./incentives/weeks";
import { repeat } from "./lists";
import { pairOf } from "./multicall";
import { sellPacked } from "./packed-sales";
import { applyPermit } from "./permits";
import type { Random } from "./random";
import * as admin from "./range/admin";
import { alone, batchOf, checkDeadline, checkPrice, unwrapAll, type RangeOperation } from "./range/batches";
import { createPool } from "./range/creation";
import * as hooks from "./range/hooks";
import * as rangeNfts from "./range/nfts";
import * as oracle from "./range/oracle";
import * as orders from "./range/orders";
import * as ownership from "./range/ownership";
import * as providing from "./range/providing";
import * as routes from "./range/routes";
import * as tabs from "./range/tabs";
import * as tiers from "./range/tiers";
import * as trading from "./range/trading";
import * as router from "./router";
import { convert, donate } from "./transfers";
import type { World } from "./world";

/** Each operation with its weight, by name. One with a streak runs that many times in a row, and sets its own pace. */
export type Mix = Record<string, readonly [operation: Operation, weight: number, streak?: number]>;

/** Goes days ahead, or to within a second of a week's boundary or of a lockup's end. */
function wait(world: World, random: Random): undefined {
  const { deployment, escrow, books, now } = world;
  const ends = escrow.model.lockups.flat().flatMap(({ end }) => (end > now + 1 ? [end] : []));
  const marks = [now + 2 * DAY, weekOf(now + 2) + WEEK, weekOf(now + 2) + WEEK, Math.min(...ends, now + 2 * WEEK)];
  deployment.chain.now = random.pick(marks) + random.below(3) - 1;
  for (const book of books.values()) world.touch(book);
  return undefined;
}

/** Draws again, twice at most, if the models would refuse the call. Most trades drawn blindly would be refused. */
function retrying(operation: Operation): Operation {
  return async (world, random) => {
    for (let tries = 1; ; tries++) {
      const call = await operation(world, random);
      if (!call || tries === 3 || random.oneIn(4) || !world.dryRun(() => world.predict(call)).refusal) return call;
    }
  };
}

/** What can be sent alone or in a batch. */
const RANGE_OPERATIONS = {
  swap: [trading.swap, 55],
  route: [routes.route, 25],
  packed: [routes.packed, 65],
  withinCap: [routes.withinCap, 15],
  open: [providing.open, 45],
  change: [providing.change, 30],
  openByAmounts: [providing.openByAmounts, 14],
  addByAmounts: [providing.addByAmounts, 10],
  claim: [providing.claim, 10],
  close: [providing.close, 18],
  takeCredit: [providing.takeCredit, 8],
  transfer: [providing.transfer, 6],
  updateSeconds: [providing.updateSeconds, 18],
  mint: [rangeNfts.mint, 30],
  reinvest: [rangeNfts.reinvest, 30],
  withdraw: [rangeNfts.withdraw, 25],
  wrap: [rangeNfts.wrap, 8],
  placeOrder: [orders.place, 55],
  closeOrder: [orders.close, 22],
  transferToken: [ownership.transfer, 12],
  approve: [ownership.approve, 6],
  setOperator: [ownership.setOperator, 4],
  extendOracle: [oracle.extend, 10],
  nudge: [oracle.nudge, 10],
  extendMeter: [meters.extendRange, 16],
  settle: [admin.settle, 6],
  takeProtocolFee: [admin.takeProtocolFee, 8],
  createPool: [createPool, 4],
  changeAdmin: [admin.changeAdmin, 4],
  offerAdmin: [admin.offerAdmin, 4],
  acceptAdmin: [admin.acceptAdmin, 4],
  changeShare: [admin.changeShare, 5],
  changeReceiver: [admin.changeReceiver, 5],
  addTier: [tiers.addTier, 3],
  removeTier: [tiers.removeTier, 2],
  startClock: [tiers.startClock, 8],
  upgrade: [admin.upgrade, 4],
  unwrapAll: [unwrapAll, 1],
  checkDeadline: [checkDeadline, 1],
  checkPrice: [checkPrice, 1],
  checkPosition: [providing.checkPosition, 1],
  borrow: [tabs.borrow, 1],
  repayNative: [tabs.repayNative, 1],
  keepAsCredit: [tabs.keepAsCredit, 1],
  checkTab: [tabs.checkTab, 1],
} satisfies Record<string, readonly [RangeOperation, number]>;

const GUARDS = [checkDeadline, checkPrice, providing.checkPosition];
const BATCHABLE = Object.values(RANGE_OPERATIONS).flatMap(([operation, weight]) => repeat([operation], weight));

const TAB_CALLS = [tabs.borrow, tabs.borrow, tabs.repayNative, tabs.keepAsCredit, tabs.keepAsCredit, tabs.checkTab];
const ON_A_TAB = [
  ...BATCHABLE,
  ...repeat(TAB_CALLS, 65),
  ...repeat([trading.swap, providing.close, providing.takeCredit, providing.takeCredit, unwrapAll], 40),
];

/** A batch or a tab inside another, which is mostly refused. */
const NESTED: RangeOperation[] = [batchOf(ON_A_TAB), tabs.nettedBatchOf(GUARDS)];
const emptyFlash: RangeOperation = (world, random, from = world.anyAccount(random)) => tabs.flash(world, from, []);

const batch = batchOf([...BATCHABLE, ...repeat([...GUARDS, ...NESTED, emptyFlash], 12)]);
const nettedBatch = tabs.nettedBatchOf([...ON_A_TAB, ...repeat([...NESTED, emptyFlash], 12)]);
const flash = tabs.flashOf([
  ...[...ON_A_TAB, ...repeat([...NESTED, ...NESTED, emptyFlash], 25)].map(tabs.maybeWithCoin),
  ...repeat([tabs.readTab, tabs.readTab, oracle.readMean, router.route, tabs.quoteOnly(routes.route)], 50),
  ...repeat([funding.fund, votes.vote], 25),
]);
const together = tabs.inOneTransaction([
  ...[flash, flash, tabs.readTab],
  ...[nettedBatch, nettedBatch, batch, routes.packed, tabs.checkTab].map(tabs.maybeWithCoin),
]);

const prefixed = (prefix: string, mix: Mix): Mix =>
  Object.fromEntries(Object.entries(mix).map(([name, entry]) => [`${prefix}.${name}`, entry]));

export const RANGE_POOLS = prefixed("range", {
  ...Object.fromEntries(
    Object.entries(RANGE_OPERATIONS).map(([name, [operation, weight]]) => [name, [alone(operation), weight] as const]),
  ),
  swap: [retrying(alone(trading.swap)), RANGE_OPERATIONS.swap[1]],
  route: [retrying(alone(routes.route)), RANGE_OPERATIONS.route[1]],
  packed: [retrying(alone(routes.packed)), RANGE_OPERATIONS.packed[1]],
  batch: [alone(batch), 30],
  nettedBatch: [retrying(alone(nettedBatch)), 30],
  flash: [retrying(flash), 40],
  together: [together, 10],
  createHookedPool: [alone(hooks.createHookedPool), 5],
  changeHook: [hooks.changeHook, 20],
  readMean: [oracle.readMean, 15],
  seed: [alone(providing.seed), 20],
  shed: [alone(providing.shed), 40],
  convertTier: [alone(tiers.convertTier), 3],
});

const BIN_POOLS = prefixed("bins", {
  swap: [retrying(direct.swap), 90],
  deposit: [direct.deposit, 60],
  withdraw: [direct.withdraw, 22],
  migrate: [direct.migrate, 6],
  inflate: [retrying(direct.inflate), 5],
  split: [direct.split, 3],
  borrow: [direct.borrow, 8],
  setFee: [direct.setFee, 6],
  seed: [direct.seed, 8],
  createPool: [factory.createPool, 4],
  setRatio: [factory.setRatio, 4],
  setLendingRate: [factory.setLendingRate, 3],
  setReceiver: [factory.setReceiver, 2],
  changeOwner: [factory.changeOwner, 2],
  updatePool: [factory.updatePool, 8],
  takeProtocolFee: [factory.takeProtocolFee, 5],
});

const PERIPHERY = prefixed("periphery", {
  route: [retrying(router.route), 85],
  single: [retrying(router.single), 20],
  packed: [retrying(sellPacked), 45],
  swapTwice: [retrying(pairOf(router.single, router.route)), 8],
  sellTwice: [pairOf(sellPacked, sellPacked), 8],
  open: [retrying(nfts.open), 35],
  increase: [nfts.increase, 15],
  withdraw: [nfts.withdraw, 25],
  withdrawTwice: [pairOf(nfts.withdraw, nfts.withdraw), 4],
  transfer: [nfts.transfer, 7],
  approve: [nfts.approve, 6],
  convert: [convert, 3],
  permit: [applyPermit, 3],
});

export const ESCROW = prefixed("escrow", {
  stake: [locking.stake, 25],
  unstake: [locking.unstake, 12],
  extend: [locking.extend, 14],
  merge: [locking.merge, 6],
  stakeAndMerge: [pairOf(locking.stake, locking.merge), 3],
  approveExtender: [locking.approveExtender, 7],
  delegate: [locking.delegate, 12],
  transferVotes: [locking.transferVotes, 1],
  govern: [govern, 24],
  donate: [donate, 10],
  record: [fees.record, 7],
  sweep: [fees.sweep, 12],
  sweepBinPool: [fees.sweepBinPool, 3],
  claim: [fees.claim, 14],
  wait: [wait, 35],
});

export const BIN_FARMS = prefixed("farms", {
  create: [createFarm, 6],
  newestBin: [units.farmNewestBin, 14],
  deposit: [units.deposit, 30],
  withdraw: [units.withdraw, 14],
  roundTrip: [units.roundTrip, 5],
  transfer: [units.transfer, 12],
  approve: [units.approve, 10],
  extendMeter: [meters.extendBins, 10],
});

export const REWARDS = prefixed("rewards", {
  fund: [funding.fund, 40],
  cancel: [funding.cancel, 6],
  claim: [payouts.claim, 40],
  refund: [payouts.refund, 16],
  claimTwice: [pairOf(payouts.claim, payouts.claim), 6],
  rollOver: [pairOf(payouts.refund, funding.fund), 5],
  vote: [votes.vote, 30],
  setListed: [votes.setListed, 7],
  changeOwner: [votes.changeOwner, 1],
  lock: [locking.lockToVote, 2],
  resizeYoung: [meters.resizeYoung, 7, 3],
  moveEarner: [meters.moveEarner, 6, 2],
  wait: [waitForEdge, 20],
});

/** One streak would take up much of a short run, so these stand apart from the range pools' other operations. */
const STREAKS = prefixed("range", {
  nudgeEachMinute: [oracle.nudgeEachMinute, 2, 45],
});

export const WHOLE_PROTOCOL: Mix = {
  ...RANGE_POOLS,
  ...STREAKS,
  ...BIN_POOLS,
  ...PERIPHERY,
  ...ESCROW,
  ...BIN_FARMS,
  ...REWARDS,
};

/** What an episode starts with, as far as its mix has these: pools that are ready to trade, farms and voters. */
export const SETUP = [
  "range.addTier",
  "range.convertTier",
  ...repeat(["range.createPool", "range.seed", "bins.createPool", "bins.seed"], 3),
  ...repeat(["range.createHookedPool", "range.seed"], 2),
  "range.extendOracle",
  ...repeat(["farms.create", "farms.deposit"], 2),
  ...repeat(["rewards.lock", "rewards.setListed", "rewards.fund"], 3),
];
