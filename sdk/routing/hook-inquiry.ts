// What the hooks on a route say of it. Only the node can tell, so a search guesses, asks, and searches again.
import type { TickworkError } from "../base/error";
import { hookOf } from "../client/directory";
import { isTrusted } from "../client/hooks";
import { oncePerView, type View } from "../client/view";
import { capOf, feeRateOf } from "../engine/range/fees";
import type { RangeSnapshot } from "../engine/range/types";
import type { PoolSnapshot } from "../engine/snapshot";
import { explainError, isRevert } from "../rpc/explain";
import { simulateCall } from "../rpc/state";
import { isDirect } from "./gas";
import { paysFirst, quoteHop } from "./hops";
import type { Route, RouteHop } from "./types";

type HookedHop = RouteHop & { pool: RangeSnapshot };

/** For so many wrong guesses a trusted hook that has not been asked is taken to charge nothing, and then its cap. */
const HOPEFUL_ROUNDS = 4;
/** After so many, hooked pools are left out, so that no number of refusals can hold up a quote. */
const MAX_ROUNDS = 8;

const answersIn = oncePerView(() => Promise.resolve(new Map<string, bigint | TickworkError>()));

export class HookInquiry {
  /** By pool, why it would not trade. */
  readonly refusals = new Map<string, TickworkError>();
  /** The pools that have refused only the router, and so may still be on a route that does without it. */
  readonly directOnly = new Set<string>();
  private readonly rates = new Map<string, bigint>();
  private rounds = 0;

  constructor(
    private readonly view: View,
    private readonly exactOutput: boolean,
  ) {}

  /** The pools that are still in the running, each at the best guess of its fee. */
  guess(pools: PoolSnapshot[]): PoolSnapshot[] {
    return pools.flatMap((pool): PoolSnapshot[] => {
      if (pool.engine === "bins" || !pool.hook) return [pool];
      const isRefused = this.refusals.has(pool.id) && !this.directOnly.has(pool.id);
      if (isRefused || this.rounds >= MAX_ROUNDS) return [];
      const isHopeful = this.rounds < HOPEFUL_ROUNDS && isTrusted(this.view.exchange, pool.hook);
      const feeRate = this.rates.get(pool.id) ?? (isHopeful ? 0n : undefined);
      return [feeRate === undefined ? pool : { ...pool, feeRate }];
    });
  }

  /** Whether every hook on a route bears the guess out. If not, the next guess is better. */
  async confirms({ hops }: Route): Promise<boolean> {
    const { account, addresses } = this.view.exchange;
    const sender = isDirect(hops) ? account : addresses.router;
    const hooked = hops.filter((hop): hop is HookedHop => hookOf(hop.pool) !== undefined);
    const isRight = (await Promise.all(hooked.map((hop) => this.confirmsHop(hop, sender)))).every(Boolean);
    if (!isRight) this.rounds++;
    return isRight;
  }

  private async confirmsHop(hop: HookedHop, sender: string | undefined): Promise<boolean> {
    const { pool } = hop;
    const answer = await this.ask(hop, sender);
    if (typeof answer !== "bigint") {
      this.refusals.set(pool.id, answer);
      this.directOnly[sender === this.view.exchange.addresses.router ? "add" : "delete"](pool.id);
      return false;
    }
    this.refusals.delete(pool.id);
    const isAsGuessed = answer === (this.exactOutput ? hop.amountIn : hop.amountOut);
    if (isAsGuessed || !isTrusted(this.view.exchange, pool.hook)) return true;
    const rate = rateBehind(hop, this.exactOutput, answer);
    this.rates.set(pool.id, rate);
    return rate === feeRateOf(pool);
  }

  /** The amount that is not fixed. A hook sees who asks, so this cannot go through the batch reader. */
  private async ask(hop: HookedHop, from: string | undefined): Promise<bigint | TickworkError> {
    const { exchange, clamm, block } = this.view;
    const swaps = [{ poolKey: hop.pool.key, xToY: paysFirst(hop) }];
    const data = this.exactOutput
      ? clamm.interface.encodeFunctionData("quoteRouteByAmountOut", [hop.amountOut, swaps])
      : clamm.interface.encodeFunctionData("quoteRoute", [hop.amountIn, swaps]);
    const answers = await answersIn(this.view);
    const known = answers.get(`${from} ${data}`);
    if (known !== undefined) return known;
    const answer = await simulateCall(exchange.provider, { from, to: exchange.addresses.clamm, data }, block).then(
      BigInt,
      (error: unknown) => (isRevert(error) ? explainError(error) : Promise.reject<never>(error)),
    );
    answers.set(`${from} ${data}`, answer);
    return answer;
  }
}

/** A quote does not name its fee. This is the lowest rate at which a hop does no better than it did for the node. */
function rateBehind(hop: HookedHop, exactOutput: boolean, answer: bigint): bigint {
  const isTooLow = (feeRate: bigint): boolean => {
    const request = { ...hop, pool: { ...hop.pool, feeRate } };
    const { amountIn, amountOut } = quoteHop(request, exactOutput ? hop.amountOut : hop.amountIn, exactOutput).hop;
    return exactOutput ? amountIn < answer : amountOut > answer;
  };
  let low = 0n;
  let high = capOf(hop.pool.key.feeTier);
  while (low < high) {
    const middle = (low + high) / 2n;
    if (isTooLow(middle)) low = middle + 1n;
    else high = middle;
  }
  return low;
}
