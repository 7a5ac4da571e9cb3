import type { TokenAmount } from "../values/amount";
import type { Token } from "../values/token";
import { BalancesDelta } from "./balances";
import type { TokenRegistry } from "./registry";

/** A change to one account's balance of one token, in that token's own units. */
export interface Movement {
  account: string;
  token: Token;
  units: bigint;
}

/** One thing that an action does, or a warning about it, as a sentence. */
export interface ExecEvent {
  type: "warning" | "approval" | "permit" | "action";
  message: string;
}

/** What an action did, or would do. */
export interface ExecOutcome {
  /** The change to the sender's balances, without gas. Beyond 18 decimals it rounds against the sender. */
  delta: BalancesDelta;
  /** Over all its transactions, approvals included. In a preview it is an estimate. */
  gasUsed: bigint;
  events: ExecEvent[];
  /** The sender. */
  account: string;
  /** What that gas costs, in the native coin's smallest units. */
  gasCost: bigint;
  /** The exact amounts behind the delta, and those of any other recipient. */
  movements: Movement[];
}

declare module "../base/error" {
  interface TickworkError {
    /** What an action had paid for gas by the time it failed, if anything. Portfolios can apply it. */
    outcome?: ExecOutcome;
  }
}

export function debits(account: string, amounts: readonly TokenAmount[]): Movement[] {
  return amounts.map(({ token, units }) => ({ account, token, units: -units }));
}

export function credits(account: string, amounts: readonly TokenAmount[]): Movement[] {
  return amounts.map(({ token, units }) => ({ account, token, units }));
}

/** What some movements come to for one account, by token address. */
export function netMovements(movements: readonly Movement[], account: string): Map<string, bigint> {
  const net = new Map<string, bigint>();
  for (const { token, units } of movements.filter((movement) => movement.account === account)) {
    net.set(token.address, (net.get(token.address) ?? 0n) + units);
  }
  return net;
}

export function deltaOf(registry: TokenRegistry, movements: readonly Movement[], account: string): BalancesDelta {
  const changes = [...netMovements(movements, account)].filter(([, units]) => units !== 0n);
  return new BalancesDelta(
    changes.map(([token, units]) => [registry.get(token).id, registry.toLedgerDown(token, units)]),
  );
}
