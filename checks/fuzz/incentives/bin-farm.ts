import { MaxUint256, ZeroAddress } from "ethers";
import type { Deposit } from "../../../test/support/bins/checker";
import { MAX_UINT128 } from "../../../test/support/exact";
import { RATE_ONE, type FarmLayers } from "../../../test/support/incentives/layers";
import { refuseIf } from "../../../test/support/model";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import type { BinFarms__factory } from "../../../typechain-types";
import type { BinPoolState } from "../bins/pool";
import type { Deployment } from "../deployment";
import { Journal } from "../journal";
import { defined } from "../lists";
import type { Checkable, World } from "../world";
import { Farm, usersAsPayees, type Payee } from "./farm";

/** A bin farm's units, and the shares behind them. To its meter, an account's units are its liquidity. */
export class BinFarm extends Farm {
  /** How many deposits and withdrawals there were, each of which may leave the farm part of a share of a bin. */
  roundings = 0;

  constructor(
    id: string,
    readonly pool: BinPoolState,
    readonly layers: FarmLayers,
  ) {
    super(id, 0);
  }

  /** Whether its next deposit must follow a merge. */
  get isBehind(): boolean {
    return this.layers.top.parts.some(({ binId }) => this.pool.model.getBin(binId).mergeId !== 0n);
  }

  unitsOf(world: World, account: string): bigint {
    return this.meter(world).liquidityOf(account);
  }

  addUnits(world: World, account: string, units: bigint): void {
    const held = this.unitsOf(world, account) + units;
    refuseIf(held < 0n, "ERC6909InsufficientBalance");
    this.resizeEarner(world, account, held);
  }

  /** Gives the shares to buy for new units. */
  back(world: World, units: bigint): Deposit {
    const { following, ...shares } = this.layers.deposit(world.touch(this.pool).model, units);
    if (following) {
      const { binId, rate } = defined(this.layers.top.parts[0]);
      world.binFarms.journal.emit("FarmFollowed", this.id, binId, rate);
      world.count(`layers ${following} after a merge`);
    }
    refuseIf(
      shares.amounts.some((amount) => amount > MAX_UINT128),
      "InvalidUnits",
    );
    return shares;
  }

  payees(world: World): Payee[] {
    return usersAsPayees(world);
  }

  checkPayee(_: World, { id }: Payee): void {
    refuseIf(id !== 0n, "NotHolder");
  }

  override check(world: World): Promise<unknown> {
    return Promise.all([super.check(world), this.checkUnits(world), this.checkShares(world)]);
  }

  protected isInRange(): boolean {
    return true;
  }

  protected logExtension({ binFarms }: World, lastWeek: number): void {
    binFarms.journal.emit("MeterExtended", this.id, lastWeek);
  }

  private async checkUnits(world: World): Promise<void> {
    const { binFarms, users } = world.deployment;
    const id = BigInt(this.id);
    const shown = await Promise.all([
      binFarms.read("getFarm", this.id),
      binFarms.read("totalSupply", id),
      ...users.map((user) => binFarms.read("balanceOf", user, id)),
    ]);
    const { top, supply } = this.layers;
    const shape = [this.pool.contract.address, top.parts.map(({ binId }) => binId), top.parts.map(({ rate }) => rate)];
    expectSame("A bin farm's units [I3]", shown, [shape, supply, ...users.map((user) => this.unitsOf(world, user))]);
  }

  /** It holds what its layers owe, and beyond that only what has been rounded. */
  private checkShares({ deployment: { binFarms } }: World): Promise<unknown> {
    const owed = this.layers.owed();
    const id = BigInt(this.id);
    const binIds = new Set([...owed.keys(), ...this.pool.holder(binFarms.address, id).binIds]);
    return Promise.all(
      [...binIds].map(async (binId) => {
        const held = (await this.pool.contract.read("balanceOf", binFarms, id, binId)) * RATE_ONE;
        const due = owed.get(binId) ?? 0n;
        expectAtMost("The shares that a bin farm owes [I43]", due, held);
        expectAtMost("A bin farm's spare shares [I2]", held - due, BigInt(this.roundings) * RATE_ONE);
      }),
    );
  }
}

/** The contract of the bin farms, as an ERC-6909. */
export class BinFarmsState implements Checkable {
  readonly farms: BinFarm[] = [];
  readonly journal: Journal<typeof BinFarms__factory.abi>;
  /** By owner, spender and farm. */
  private readonly allowances = new Map<string, bigint>();
  /** By owner and operator. */
  private readonly operators = new Map<string, boolean>();

  constructor({ binFarms }: Deployment) {
    this.journal = new Journal(binFarms);
  }

  /** How many of an owner's units a caller may move. */
  rightOf(owner: string, caller: string, farmId: string): bigint {
    return this.hasFreeHand(owner, caller) ? MaxUint256 : (this.allowances.get([owner, caller, farmId].join()) ?? 0n);
  }

  approve(world: World, owner: string, spender: string, farmId: string, units: bigint): void {
    refuseIf(spender === ZeroAddress, "ERC6909InvalidSpender");
    world.touch(this).allowances.set([owner, spender, farmId].join(), units);
    this.journal.emit("Approval", owner, spender, BigInt(farmId), units);
  }

  setOperator(world: World, owner: string, operator: string, approves: boolean): void {
    refuseIf(operator === ZeroAddress, "ERC6909InvalidSpender");
    world.touch(this).operators.set([owner, operator].join(), approves);
    this.journal.emit("OperatorSet", owner, operator, approves);
  }

  spend(world: World, owner: string, caller: string, farmId: string, units: bigint): void {
    const right = this.rightOf(owner, caller, farmId);
    refuseIf(units > right, "ERC6909InsufficientAllowance");
    if (right < MaxUint256) world.touch(this).allowances.set([owner, caller, farmId].join(), right - units);
    if (units > 0n && owner !== caller) {
      world.count(`units moved by ${this.hasFreeHand(owner, caller) ? "an operator" : "allowance"}`);
    }
  }

  async check({ deployment: { binFarms } }: World): Promise<void> {
    const namesIn = (key: string): [string, string, string] => key.split(",") as [string, string, string];
    const shown = await Promise.all([
      ...[...this.allowances.keys()]
        .map(namesIn)
        .map(([owner, spender, farmId]) => binFarms.read("allowance", owner, spender, BigInt(farmId))),
      ...[...this.operators.keys()].map(namesIn).map(([owner, other]) => binFarms.read("isOperator", owner, other)),
    ]);
    expectSame("The rights over units [I3]", shown, [...this.allowances.values(), ...this.operators.values()]);
  }

  private hasFreeHand(owner: string, caller: string): boolean {
    return owner === caller || this.operators.get([owner, caller].join()) === true;
  }
}
