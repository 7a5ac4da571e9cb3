// How the router and the bin positions take, convert and return the coin.
import { refuseIf } from "../../test/support/model";
import type { AddressLike } from "./abi";
import type { AnyContract } from "./contract";
import { NATIVE } from "./deployment";
import type { Pair } from "./lists";
import type { Random } from "./random";
import { checkRecipient } from "./recipient";
import type { World } from "./world";

export function anyPayee(world: World, random: Random, contract: AnyContract): string {
  return random.mostly(world.anyRecipient(random, contract), [world.deployment.wrapped.address], 64);
}

export function checkPayee({ deployment }: World, recipient: string, contract: AnyContract): void {
  checkRecipient(recipient, contract);
  checkRecipient(recipient, deployment.wrapped);
}

/** Sends what `contract` holds as one token in the form of another, wrapping or unwrapping it if they differ. */
export function deliver(
  { ledger }: World,
  contract: AnyContract,
  [held, wanted]: Pair<string>,
  to: AddressLike,
  amount: bigint,
): void {
  if (held !== wanted) ledger[held === NATIVE ? "wrap" : "unwrap"](contract, amount);
  ledger.move(wanted, contract, to, amount);
}

/** The caller of `contract`, who pays from their tokens, or from the coin that came with the call. */
export class Payer {
  constructor(
    private readonly world: World,
    private readonly contract: AnyContract,
    private readonly caller: string,
    private unspent: bigint,
  ) {}

  /** Takes a token or the coin from the caller, and sends it on in the form `wanted`. */
  charge([token, wanted]: Pair<string>, to: AddressLike, amount: bigint): void {
    if (token !== NATIVE) return this.world.ledger.move(token, this.caller, to, amount);
    refuseIf(amount > this.unspent, "InsufficientNative");
    this.unspent -= amount;
    deliver(this.world, this.contract, [NATIVE, wanted], to, amount);
  }

  refund(): void {
    this.world.ledger.move(NATIVE, this.contract, this.caller, this.unspent);
  }
}
