// How the router and the bin positions take, convert and return the coin.
import { refuseIf } from "../model";
import type { Remote } from "./remote";
import type { Rolls } from "./rolls";
import { COIN } from "./stage";
import { checkRecipient, type World } from "./world";

export const anyPayee = (world: World, rolls: Rolls, contract: Remote) =>
  rolls.mostly(world.anyRecipient(rolls, contract), [world.stage.wrapped.address], 64);

export function checkPayee({ stage }: World, recipient: string, contract: Remote) {
  checkRecipient(recipient, contract);
  checkRecipient(recipient, stage.wrapped);
}

/** Sends what `contract` holds as one token in the form of another, which is the same or its wrapped twin. */
export function deliver({ ledger }: World, contract: Remote, [held, wanted]: string[], to: unknown, amount: bigint) {
  if (held !== wanted) ledger[held === COIN ? "wrap" : "unwrap"](contract, amount);
  ledger.move(wanted, contract, to, amount);
}

/** The coin that came with a call to `contract`. */
export class Purse {
  constructor(
    private readonly world: World,
    private readonly contract: Remote,
    private readonly caller: string,
    private unspent: bigint,
  ) {}

  /** Takes a token or the coin from the caller, and sends it on in the form `wanted`. */
  charge([token, wanted]: string[], to: unknown, amount: bigint) {
    if (token !== COIN) return this.world.ledger.move(token, this.caller, to, amount);
    refuseIf(amount > this.unspent, "InsufficientNative");
    this.unspent -= amount;
    deliver(this.world, this.contract, [COIN, wanted], to, amount);
  }

  refund() {
    this.world.ledger.move(COIN, this.contract, this.caller, this.unspent);
  }
}
