import { ZeroAddress } from "ethers";
import { BinPoolChecker, type Deposit, type Withdrawal } from "../../../test/support/bins/checker";
import type { BinModel, SwapOrder, SwapResult } from "../../../test/support/bins/model";
import { MIN_INT32, span } from "../../../test/support/bins/orders";
import { refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { IBinPool__factory } from "../../../typechain-types";
import type { AddressLike } from "../abi";
import type { Log } from "../chain";
import type { ContractOf } from "../deployment";
import { defined, mapPair, SIDES, type Pair } from "../lists";
import { tradedTokens } from "../paths";
import type { Random } from "../random";
import type { Checkable, World } from "../world";
import { orderAhead } from "./choices";

export interface Access {
  /** The zero address, in a pool that is open to all. */
  accessor: string;
  liquidity: boolean;
  swaps: boolean;
}

export const OPEN_TO_ALL: Access = { accessor: ZeroAddress, liquidity: false, swaps: false };

/** A bin farm's is its id, which is too long for a number. */
export type Subaccount = number | bigint;

/** One subaccount's shares in one pool. */
class Holder implements Checkable {
  /** Every bin in which it has had shares. */
  readonly binIds = new Set<number>();

  constructor(
    private readonly pool: BinPoolState,
    readonly owner: string,
    readonly subaccount: Subaccount,
  ) {}

  /** Its name in the model. */
  get account(): string {
    return `${this.owner} ${this.subaccount}`;
  }

  sharesOf(binId: number): bigint {
    return this.pool.model.balanceOf(this.account, binId);
  }

  check(): Promise<void> {
    return this.checkShares([...this.binIds]);
  }

  async checkShares(binIds: number[]): Promise<void> {
    const { pool, owner, subaccount } = this;
    const [together, ...shown] = await Promise.all([
      pool.contract.read("getShares", owner, subaccount, binIds),
      ...binIds.map((id) => pool.contract.read("balanceOf", owner, subaccount, id)),
    ]);
    const expected = binIds.map((id) => this.sharesOf(id));
    expectSame("A holder's shares [I3]", shown, expected);
    const anyMerged = binIds.some((id) => pool.model.getBin(id).mergeId !== 0n);
    expectSame("A holder's shares, read together", together, [expected, anyMerged]);
  }
}

/** A bin pool's calls, with their payments. Each takes the address that calls the pool, and how that caller pays. */
export class BinPoolState implements Checkable {
  readonly checker: BinPoolChecker;
  readonly holders = new Map<string, Holder>();
  readonly hasVariableFees: boolean;
  /** How often an amount has been rounded in the pool's favour. */
  roundings = 0;

  /** @param depth The size of a large deposit, in shares. */
  constructor(
    readonly contract: ContractOf<typeof IBinPool__factory>,
    readonly tokens: Pair<string>,
    readonly model: BinModel,
    readonly access: Access,
    readonly depth: bigint,
  ) {
    this.checker = new BinPoolChecker(model);
    this.hasVariableFees = access.accessor !== ZeroAddress && model.feeAIn + model.feeBIn === 0n;
  }

  holder(owner: string, subaccount: Subaccount): Holder {
    const fresh = new Holder(this, owner, subaccount);
    const holder = this.holders.get(fresh.account) ?? fresh;
    this.holders.set(holder.account, holder);
    return holder;
  }

  anyAmount(random: Random, tokenAIn: boolean, byAmountIn: boolean): bigint {
    return orderAhead(this.model, { ...random.dice(), flag: tokenAIn, otherFlag: byAmountIn }).amount;
  }

  checkAccess(caller: AddressLike, activity: "liquidity" | "swaps", recipient = caller): void {
    refuseIf(this.access[activity] && String(caller) !== this.access.accessor, "PoolSenderNotAccessor");
    refuseIf([ZeroAddress, this.contract.address].includes(String(recipient)), "PoolInvalidInput");
  }

  /** The arithmetic of a swap, which is all that a quote sees. */
  trade(world: World, order: SwapOrder): SwapResult {
    const result = world.touch(this).checker.swap(order, world.now);
    this.roundings += 2;
    world.count("bins moved", result.moves.length);
    world.count("bins merged", result.merges.length);
    world.count("ticks split by movement", result.splits);
    world.count("partial fills", Number(result.partial));
    return result;
  }

  swap(
    world: World,
    caller: AddressLike,
    recipient: AddressLike,
    order: SwapOrder,
    pay: (amountIn: bigint) => void,
  ): [amountIn: bigint, amountOut: bigint] {
    this.checkAccess(caller, "swaps", recipient);
    const { amountIn, amountOut } = this.trade(world, order);
    world.ledger.move(tradedTokens(this, order.tokenAIn)[1], this.contract, recipient, amountOut);
    pay(amountIn);
    this.checkPaid(world);
    return [amountIn, amountOut];
  }

  deposit(
    world: World,
    owner: string,
    subaccount: Subaccount,
    deposit: Deposit,
    pay: (cost: Pair<bigint>) => void,
  ): [amountA: bigint, amountB: bigint, binIds: number[]] {
    this.checkAccess(owner, "liquidity");
    const holder = world.touch(this.holder(owner, subaccount));
    const { amountA, amountB, binIds } = world.touch(this).checker.deposit(holder.account, deposit);
    for (const id of binIds) holder.binIds.add(id);
    this.roundings++;
    pay([amountA, amountB]);
    return [amountA, amountB, binIds];
  }

  withdraw(
    world: World,
    owner: string,
    subaccount: Subaccount,
    recipient: AddressLike,
    withdrawal: Withdrawal,
  ): Pair<bigint> {
    this.checkAccess(owner, "liquidity", recipient);
    const { account } = world.touch(this.holder(owner, subaccount));
    const { amountA, amountB } = world.touch(this).checker.withdraw(account, withdrawal);
    this.roundings += withdrawal.binIds.length;
    this.pay(world, recipient, [amountA, amountB]);
    return [amountA, amountB];
  }

  migrate(world: World, binId: number, maxRecursion: number): void {
    world.count("bins migrated", world.touch(this).model.migrate(binId, maxRecursion));
  }

  split(world: World, tick: number): void {
    world.count("ticks split on request", Number(world.touch(this).checker.split(tick) > 1n));
  }

  pay({ ledger }: World, recipient: AddressLike, amounts: Pair<bigint>): void {
    for (const i of SIDES) ledger.move(this.tokens[i], this.contract, recipient, amounts[i]);
  }

  checkEvents(logs: Log[]): void {
    this.checker.checkEvents((name) => this.contract.events(logs, name));
  }

  check(world: World): Promise<unknown> {
    return Promise.all([this.checkState(world), this.checkStakes()]);
  }

  /** Around the price, where the bins are. One kind at a time keeps the check quick. */
  private async checkStakes(): Promise<void> {
    const { contract, model } = this;
    const kind = Math.floor(this.roundings / 2) % 4;
    const ticks = span(model.activeTick - 4, model.activeTick + 4);
    const expected = ticks.map((index) => {
      const { reserveA, reserveB, totalSupply, binIdsByTick } = model.getTick(index);
      const bin = model.getBin(Number(binIdsByTick[kind]));
      const reserves = (reserveB << 128n) | reserveA;
      return { reserves, tickSupply: totalSupply, tickShares: bin.tickBalance, binSupply: bin.totalSupply };
    });
    expectSame(
      "The stakes of a run of ticks",
      await contract.read("getStakes", defined(ticks[0]), ticks.length, kind),
      expected,
    );
  }

  private async checkState({ deployment: { quoter, client }, ledger }: World): Promise<void> {
    const { contract, model } = this;
    const [state, [ticks], bins, feeA, feeB, ...rates] = await Promise.all([
      contract.read("getState"),
      quoter.read("getTicks", contract, MIN_INT32, true, model.ticks.size + 1),
      client.read("binsOf", contract),
      contract.read("protocolFeeA"),
      contract.read("protocolFeeB"),
      contract.read("lendingFeeRateD18"),
      contract.read("fee", true),
      contract.read("fee", false),
    ]);
    // The ledger holds its own figures to the chain's.
    const balances = mapPair(this.tokens, (token) => ledger.of(token, contract));
    this.checker.checkState({ state, protocolFees: [feeA, feeB], ticks, bins, balances });
    expectSame("A bin pool's rates [I3]", rates, [model.lendingFeeRate, model.feeAIn, model.feeBIn]);
  }

  private checkPaid({ ledger }: World): void {
    const { reserveA, reserveB } = this.model.getState();
    const [heldA, heldB] = mapPair(this.tokens, (token) => ledger.of(token, this.contract));
    refuseIf(heldA < reserveA || heldB < reserveB, "PoolTokenNotSolvent");
  }
}
