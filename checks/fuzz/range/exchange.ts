import { ZeroAddress } from "ethers";
import { STANDARD_FEE_TIERS, type FeeTier } from "../../../sdk";
import { sum } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { IClamm__factory } from "../../../typechain-types";
import { INITIAL_PROTOCOL_FEE, type Deployment } from "../deployment";
import type { RangeFarm } from "../incentives/range-farm";
import { Journal } from "../journal";
import { defined, SIDES, swapAndPop, type Pair } from "../lists";
import type { Checkable, World } from "../world";
import { AwkwardHook, fickleHook, type Hook } from "./hook-state";
import type { OwnedPosition, RangePoolState } from "./pool";

const sameTier = (a: FeeTier, b: FeeTier): boolean => a.fee === b.fee && a.tickSpacing === b.tickSpacing;

const LENGTHS = ["none", "one", "two"];

/** The events left out only repeat a setting or a figure that a view shows. */
export const journalOf = ({ clamm }: Deployment): Journal<typeof IClamm__factory.abi> =>
  new Journal(clamm, [
    ...(["AdminOffered", "AdminTransferred", "FeeTierAdded", "FeeTierRemoved", "ProtocolFeeChanged"] as const),
    ...(["DefaultFeeReceiverChanged", "FeeReceiverChanged", "PositionSecondsUpdated"] as const),
  ]);

interface TierEntry {
  tier: FeeTier;
  isActive: boolean;
  /** As it was last added. */
  isUntimed: boolean;
}

/** One owner's positions and credits. */
class Account implements Checkable {
  readonly positions: OwnedPosition[] = [];
  readonly credits = new Map<string, bigint>();

  constructor(private readonly owner: string) {}

  at(index: number): OwnedPosition {
    refuseIf(index >= this.positions.length, "PositionNotFound");
    return defined(this.positions[index]);
  }

  add(world: World, owned: OwnedPosition): void {
    world.count(`positions added to a list of ${LENGTHS[this.positions.length] ?? "many"}`);
    this.positions.push(owned);
  }

  remove(world: World, index: number): void {
    world.count(`positions taken from a list of ${LENGTHS[this.positions.length] ?? "many"}`);
    swapAndPop(this.positions, index);
  }

  credit(token: string, amount: bigint): void {
    const credit = (this.credits.get(token) ?? 0n) + amount;
    refuseIf(credit < 0n, "InsufficientCredit");
    this.credits.set(token, credit);
  }

  async check(world: World): Promise<void> {
    const { clamm } = world.deployment;
    const [shown, count, ...credits] = await Promise.all([
      clamm.read("getAllPositions", this.owner),
      clamm.read("getUserPositionAmount", this.owner),
      ...[...this.credits.keys()].map((token) => clamm.read("getCredit", this.owner, token)),
    ]);
    const expected = this.positions.map(({ id, position }) => ({ id, liquidity: position.liquidity }));
    expectSame("An owner's range positions [I3]", [shown, count], [expected, expected.length]);
    expectSame("An owner's credits [I10]", credits, [...this.credits.values()]);
    for (const token of this.credits.keys()) world.exchange.checkHoldings(world, token);
  }
}

/** The range pools' contract: its settings, pools and accounts. */
export class ExchangeState implements Checkable {
  readonly pools: RangePoolState[] = [];
  readonly accounts = new Map<string, Account>();
  /** Every tier that was ever added, in that order. */
  readonly tiers: TierEntry[] = STANDARD_FEE_TIERS.map((tier) => ({ tier, isActive: true, isUntimed: false }));
  readonly hooks: readonly [AwkwardHook, Hook];
  admin: string;
  pendingAdmin: string = ZeroAddress;
  defaultReceiver: string;
  share = INITIAL_PROTOCOL_FEE;

  constructor(private readonly deployment: Deployment) {
    this.hooks = [new AwkwardHook(deployment.awkwardHook.address), fickleHook(deployment)];
    this.admin = deployment.deployer;
    this.defaultReceiver = deployment.distributor.address;
  }

  get plainPools(): RangePoolState[] {
    return this.pools.filter(({ hook }) => !hook);
  }

  get hookedPools(): RangePoolState[] {
    return this.pools.filter(({ hook }) => hook);
  }

  get farms(): RangeFarm[] {
    return this.pools.map(({ farm }) => farm);
  }

  entryOf(tier: FeeTier): TierEntry | undefined {
    return this.tiers.find((entry) => sameTier(entry.tier, tier));
  }

  account(world: World, owner: string): Account {
    if (!this.accounts.has(owner)) this.accounts.set(owner, new Account(owner));
    return world.touch(defined(this.accounts.get(owner)));
  }

  receiverOf(pool: RangePoolState): string {
    return [pool.receiver, this.defaultReceiver].find((account) => account !== ZeroAddress) ?? this.admin;
  }

  addCredit(world: World, owner: string, token: string, amount: bigint): void {
    this.account(world, owner).credit(token, amount);
    if (amount > 0n) world.journal.emit("CreditAdded", owner, token, amount);
  }

  payBoth(world: World, pool: RangePoolState, account: string, amounts: Pair<bigint>): Pair<bigint> {
    pool.recordPayout(amounts);
    for (const i of SIDES) world.payments.pay(world, pool.tokens[i], account, amounts[i]);
    return amounts;
  }

  /** The exchange's balance, which the ledger checks, is what the pools hold plus the credits. */
  checkHoldings({ ledger }: World, token: string): void {
    const held = this.pools.map(({ tokens, net }) => net[tokens.indexOf(token)] ?? 0n);
    const credits = [...this.accounts.values()].map((account) => account.credits.get(token) ?? 0n);
    expectSame("The exchange's holdings [I1]", ledger.of(token, this.deployment.clamm), sum([...held, ...credits]));
  }

  check(): Promise<unknown> {
    return Promise.all([this.checkSettings(), ...this.tiers.map((entry) => this.checkTier(entry))]);
  }

  private async checkTier({ tier, isActive, isUntimed }: TierEntry): Promise<void> {
    const { clamm } = this.deployment;
    const shown = await Promise.all([clamm.read("feeTierExist", tier), clamm.read("isUntimedFeeTier", tier)]);
    expectSame("A tier's status", shown, [isActive, isActive && isUntimed]);
  }

  private async checkSettings(): Promise<void> {
    const { clamm } = this.deployment;
    const shown = await Promise.all([
      clamm.read("getAdmin"),
      clamm.read("pendingAdmin"),
      clamm.read("getProtocolFee"),
      clamm.read("getDefaultFeeReceiver"),
      clamm.read("getFeeTiers"),
      clamm.read("getPoolKeys", 100, 0),
      clamm.read("getHookedPoolKeys", 100, 0),
    ]);
    const keys = [this.plainPools, this.hookedPools].map((pools) => [pools.map(({ key }) => key), pools.length]);
    const tiers = this.tiers.filter(({ isActive }) => isActive).map(({ tier }) => tier);
    const expected = [this.admin, this.pendingAdmin, this.share, this.defaultReceiver, tiers, ...keys];
    expectSame("The exchange's settings [I3]", shown, expected);
  }
}
