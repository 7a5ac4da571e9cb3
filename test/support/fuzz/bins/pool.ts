import { ZeroAddress } from "ethers";
import { orderAhead } from "../../bins/choices";
import { BinModel, type SwapOrder } from "../../bins/model";
import { MIN_INT32 } from "../../bins/orders";
import { checkPool } from "../../bins/properties";
import { swapAsSimulated } from "../../bins/simulation";
import { refuseIf } from "../../model";
import { expectSame } from "../../random/assertions";
import type { Remote } from "../remote";
import type { Rolls } from "../rolls";
import type { Twin, World } from "../world";

export interface Access {
  /** The zero address, in a pool that is open to all. */
  accessor: string;
  liquidity: boolean;
  swaps: boolean;
}

/** One subaccount's shares in one pool. */
class Holder implements Twin {
  /** Every bin in which it has had shares. */
  readonly binIds = new Set<number>();

  constructor(
    private readonly pool: BinPoolTwin,
    readonly owner: string,
    readonly subaccount: number,
  ) {}

  /** Its name in the model. */
  get account() {
    return `${this.owner} ${this.subaccount}`;
  }

  sharesOf(binId: number) {
    return this.pool.model.balanceOf(this.account, binId);
  }

  async check() {
    const ids = [...this.binIds];
    const shown = await Promise.all(
      ids.map((id) => this.pool.contract.read("balanceOf", this.owner, this.subaccount, id)),
    );
    expectSame(
      "A holder's shares [I3]",
      shown,
      ids.map((id) => this.sharesOf(id)),
    );
  }
}

/** A bin pool's calls, with their payments. Each takes the address that calls the pool, and how that caller pays. */
export class BinPoolTwin implements Twin {
  readonly holders = new Map<string, Holder>();
  readonly hasVariableFees: boolean;
  /** How often an amount has been rounded in the pool's favour. */
  roundings = 0;

  /** @param depth The size of a large deposit, in shares. */
  constructor(
    readonly contract: Remote,
    readonly tokens: readonly string[],
    readonly model: BinModel,
    readonly access: Access,
    readonly depth: bigint,
  ) {
    this.hasVariableFees = access.accessor !== ZeroAddress && model.feeAIn + model.feeBIn === 0n;
  }

  holder(owner: string, subaccount: number) {
    const holder = new Holder(this, owner, subaccount);
    if (!this.holders.has(holder.account)) this.holders.set(holder.account, holder);
    return this.holders.get(holder.account);
  }

  /** The token that a trade takes, and the one that it gives. */
  ends(tokenAIn: boolean) {
    return tokenAIn ? this.tokens : this.tokens.toReversed();
  }

  anyAmount(rolls: Rolls, tokenAIn: boolean, byAmountIn: boolean) {
    return orderAhead(this.model, { ...rolls.dice(), flag: tokenAIn, otherFlag: byAmountIn }).amount;
  }

  admit(caller: unknown, activity: "liquidity" | "swaps", recipient: unknown = caller) {
    refuseIf(this.access[activity] && String(caller) !== this.access.accessor, "PoolSenderNotAccessor");
    this.checkRecipient(recipient);
  }

  checkRecipient(recipient: unknown) {
    refuseIf([ZeroAddress, this.contract.address].includes(String(recipient)), "PoolInvalidInput");
  }

  /** The arithmetic of a swap, which is all that a quote sees. */
  trade(world: World, order: SwapOrder) {
    const result = swapAsSimulated(world.touch(this).model, order, world.now);
    this.roundings += 2;
    world.sight("bins moved", result.moves.length);
    world.sight("bins merged", result.merges.length);
    world.sight("partial fills", Number(result.partial));
    return result;
  }

  swap(world: World, caller: unknown, recipient: unknown, order: SwapOrder, pay: (amountIn: bigint) => void) {
    this.admit(caller, "swaps", recipient);
    const { amountIn, amountOut } = this.trade(world, order);
    world.ledger.move(this.ends(order.tokenAIn)[1], this.contract, recipient, amountOut);
    pay(amountIn);
    this.checkPaid(world);
    return [amountIn, amountOut];
  }

  deposit(
    world: World,
    owner: string,
    subaccount: number,
    { kind, ticks, amounts },
    pay: (token: string, amount: bigint) => void,
  ) {
    this.admit(owner, "liquidity");
    const holder = world.touch(this.holder(owner, subaccount));
    const { amountA, amountB, binIds } = world.touch(this).model.addLiquidity(holder.account, kind, ticks, amounts);
    for (const id of binIds) holder.binIds.add(id);
    this.roundings++;
    [amountA, amountB].forEach((amount, i) => pay(this.tokens[i], amount));
    return [amountA, amountB, binIds] as const;
  }

  withdraw(world: World, owner: string, subaccount: number, recipient: unknown, { binIds, amounts }) {
    this.admit(owner, "liquidity", recipient);
    const { account } = world.touch(this.holder(owner, subaccount));
    const { amountA, amountB } = world.touch(this).model.removeLiquidity(account, binIds, amounts);
    this.roundings += binIds.length;
    return this.pay(world, recipient, [amountA, amountB]);
  }

  migrate(world: World, binId: number, maxRecursion: number) {
    world.sight("bins migrated", world.touch(this).model.migrate(binId, maxRecursion));
  }

  pay({ ledger }: World, recipient: unknown, amounts: bigint[]) {
    amounts.forEach((amount, i) => ledger.move(this.tokens[i], this.contract, recipient, amount));
    return amounts;
  }

  async check({ stage: { quoter, client }, ledger }: World) {
    const { contract, model } = this;
    const [state, [ticks], bins, feeA, feeB, ...rates] = await Promise.all([
      contract.read("getState"),
      quoter.read("getTicks", contract, MIN_INT32, true, model.ticks.size + 1),
      client.read("binsOf", contract),
      ...["protocolFeeA", "protocolFeeB", "lendingFeeRateD18"].map((view) => contract.read(view)),
      ...[true, false].map((tokenAIn) => contract.read("fee", tokenAIn)),
    ]);
    // The ledger holds its own figures to the chain's.
    const balances = this.tokens.map((token) => ledger.of(token, contract));
    checkPool({ state, protocolFees: [feeA, feeB], ticks, bins, balances }, model, [...this.holders.keys()]);
    expectSame("A bin pool's rates [I3]", rates, [model.lendingFeeRate, model.feeAIn, model.feeBIn]);
  }

  private checkPaid({ ledger }: World) {
    const { reserveA, reserveB } = this.model.getState();
    const isShort = [reserveA, reserveB].some((reserve, i) => ledger.of(this.tokens[i], this.contract) < reserve);
    refuseIf(isShort, "PoolTokenNotSolvent");
  }
}
