import { TickworkError } from "../base/error";
import { address, group, invalidOption, parseOptions } from "../values/options";
import { Balances, BalancesDelta } from "./balances";
import type { AmountsJSON } from "./json";
import { netMovements, type ExecOutcome } from "./outcome";
import type { TokenRegistry } from "./registry";

/** One account's tokens in their own units, which keeps a token of over 18 decimals exact, and in the ledger's. */
interface Portfolio {
  units: Map<string, bigint>;
  balances: Balances;
}

const ACCOUNT = group({ account: address });

/**
 * The balances of some accounts, kept in step with the chain by applying outcomes. Each account follows the tokens that
 * it was opened with, and no others. `readPortfolios` opens them from the chain.
 *
 * @example
 * portfolios.apply(await swap(exchange, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" }));
 * portfolios.get(exchange.account).get(usdc.id);
 */
export class Portfolios {
  private readonly portfolios = new Map<string, Portfolio>();

  constructor(readonly registry: TokenRegistry) {}

  /** Starts to follow an account, or starts again. Each holding is a token's id or address, and its own units. */
  open(account: string, holdings: Iterable<readonly [token: number | string, units: bigint]>): void {
    const portfolio: Portfolio = { units: new Map(), balances: new Balances() };
    for (const [key, units] of holdings) {
      const token = this.registry.get(key);
      portfolio.balances.set(token.id, this.registry.toLedgerDown(token.id, units));
      portfolio.units.set(token.address, units);
    }
    this.portfolios.set(checksummed(account), portfolio);
  }

  /** A copy of an account's balances, rounded down to 18 decimals. */
  get(account: string): Balances {
    const portfolio = this.portfolios.get(checksummed(account));
    if (portfolio) return new Balances(portfolio.balances);
    throw new TickworkError("UnknownAccount", `There is no portfolio for ${account}.`, "Name it to readPortfolios.");
  }

  /** Books an outcome's movements, and charges its gas to the sender. If any account is overdrawn, none changes. */
  apply(outcome: ExecOutcome): void {
    if (!Array.isArray(outcome?.movements)) {
      throw invalidOption("Only an outcome can be applied.", "Await the action, and pass what it gives.");
    }
    const gas = { account: outcome.account, token: this.registry.coin, units: -outcome.gasCost };
    const movements = [...outcome.movements, gas];
    const changed = [...new Set(movements.map(({ account }) => account))].flatMap((account) => {
      const portfolio = this.portfolios.get(account);
      return portfolio ? [[account, this.after(portfolio, netMovements(movements, account))] as const] : [];
    });
    for (const [account, portfolio] of changed) this.portfolios.set(account, portfolio);
  }

  /** Each account's balances. Their ids are those of the registry, which is saved apart. */
  toJSON(): Record<string, AmountsJSON> {
    return Object.fromEntries([...this.portfolios].map(([account, { balances }]) => [account, balances.toJSON()]));
  }

  private after(before: Portfolio, changes: Map<string, bigint>): Portfolio {
    const units = new Map(before.units);
    const balances = new Balances(before.balances);
    const delta = new BalancesDelta();
    for (const [token, change] of changes) {
      const held = units.get(token);
      if (held === undefined) continue;
      const { id } = this.registry.get(token);
      if (this.registry.toLedgerDown(id, held) !== before.balances.get(id)) {
        const sentence = `The token at ${token} has other decimals than when the portfolio was read.`;
        throw new TickworkError("UnknownToken", sentence, "Read it again, since the chain has lost blocks.");
      }
      units.set(token, held + change);
      delta.set(id, this.registry.toLedgerDown(id, held + change) - balances.get(id));
    }
    balances.applyDeltaStrict(delta);
    return { units, balances };
  }
}

function checksummed(account: string): string {
  return parseOptions(ACCOUNT, { account }).account;
}
