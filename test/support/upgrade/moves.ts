// Calls that the first release has, chosen for the proxy as it stands.
import type { FunctionCall } from "../../../checks/fuzz/contract";
import { NATIVE } from "../../../checks/fuzz/deployment";
import type { Random } from "../../../checks/fuzz/random";
import type { PoolKey } from "../../../sdk";
import { sqrtPriceAtTick } from "../../../sdk/engine/range/ticks";
import { span } from "../bins/orders";
import { deltaX, deltaY, MAX_UINT128 } from "../exact";
import { ANY_PRICE } from "../exchange";
import { LAST_DEADLINE, legOf, sizeOf, startOf } from "../packed";
import { ADMIN, type ReleasedProxy } from "./proxy";

export interface Move {
  from: string;
  call: FunctionCall;
  /** Whoever else's list or money it touches. */
  others?: string[];
  /** The same order for a packed entry, and how to tell its result as the released entry would. */
  packed?: { call: FunctionCall; asReleased: (otherEnd: bigint) => unknown };
}

interface Venue {
  key: PoolKey;
  /** Few, so that positions share them and swaps reach them. */
  grid: number[];
  depth: bigint;
}

export class Moves {
  private constructor(
    private readonly proxy: ReleasedProxy,
    private readonly random: Random,
    private readonly venues: Venue[],
  ) {}

  static async on(proxy: ReleasedProxy, random: Random) {
    const venueOf = async (key: PoolKey) => {
      const { currentTickIndex, liquidity } = await proxy.clamm.read("getPool", key.tokenX, key.tokenY, key.feeTier);
      const grid = span(-4, 4).map((steps) => Number(currentTickIndex) + 2 * steps * key.feeTier.tickSpacing);
      return { key, grid, depth: liquidity / 10n };
    };
    return new Moves(proxy, random, await Promise.all(proxy.keys.map(venueOf)));
  }

  async countOf(owner: string) {
    return Number(await this.proxy.clamm.read("getUserPositionAmount", owner));
  }

  open(from: string): Move {
    const { random, proxy } = this;
    const { key, grid, depth } = random.pick(this.venues);
    const [lower, upper] = random.pickTwo(grid).sort((a, b) => a - b);
    const liquidity = depth / 10n + random.size(depth);
    return { from, call: proxy.clamm.prepare("createPosition", key, lower, upper, liquidity, ...ANY_PRICE) };
  }

  async close(from: string): Promise<Move> {
    const { random, proxy } = this;
    const index = await this.anyIndex(from);
    const call = random.oneIn(4)
      ? proxy.clamm.prepare("removePositionToCredit", index, random.flag(), true)
      : proxy.clamm.prepare("removePosition", index);
    return { from, call };
  }

  async give(from: string, receiver: string): Promise<Move> {
    return {
      from,
      call: this.proxy.clamm.prepare("transferPosition", await this.anyIndex(from), receiver),
      others: [receiver],
    };
  }

  /** Something that leaves the list as long as it was. */
  async tend(from: string): Promise<Move> {
    const { random } = this;
    const { clamm } = this.proxy;
    const index = await this.anyIndex(from);
    const held = (await clamm.read("getAllPositions", from))[index]?.liquidity ?? 0n;
    const call = random.pick<FunctionCall>([
      clamm.prepare("claimFee", index),
      clamm.prepare("updatePositionSecondsPerLiquidity", index),
      clamm.prepare("changeLiquidity", index, held / 50n, random.flag(), ...ANY_PRICE),
    ]);
    return { from, call };
  }

  /** The admin trades toward a tick of a pool's grid, and now and then through a second pool too. */
  async trade(): Promise<Move> {
    const { random } = this;
    const { clamm } = this.proxy;
    const { key, grid } = random.pick(this.venues);
    const { sqrtPrice, liquidity } = await clamm.read("getPool", key.tokenX, key.tokenY, key.feeTier);
    const goal = sqrtPriceAtTick(random.pick(grid));
    const xToY = goal < sqrtPrice;
    const byAmountIn = random.flag();
    const amount = (xToY === byAmountIn ? deltaX : deltaY)(sqrtPrice, goal, liquidity, "down");
    if (random.oneIn(3))
      return { from: ADMIN, call: clamm.prepare("swap", key, xToY, amount, byAmountIn, ANY_PRICE[xToY ? 0 : 1]) };

    // The second pool goes on the side that leaves the amount to the first.
    const joint = xToY === byAmountIn ? key.tokenY : key.tokenX;
    const others = this.proxy.keys.filter((other) => other !== key && [other.tokenX, other.tokenY].includes(joint));
    const second = random.oneIn(3) ? random.maybePick(others) : undefined;
    const hops = [{ poolKey: key, xToY }];
    if (second)
      hops[byAmountIn ? "push" : "unshift"]({ poolKey: second, xToY: (second.tokenX === joint) === byAmountIn });

    const limit = byAmountIn ? 0n : MAX_UINT128;
    const [{ poolKey: first, xToY: firstSellsX }] = hops;
    const words = [
      startOf(firstSellsX ? first.tokenX : first.tokenY, LAST_DEADLINE, !byAmountIn),
      sizeOf(amount, limit),
    ] as const;
    const legs = hops.map(({ poolKey, xToY: sellsX }) =>
      legOf(sellsX ? poolKey.tokenY : poolKey.tokenX, poolKey.feeTier),
    );
    const packed = {
      call: second ? clamm.prepare("swapPath", ...words, legs) : clamm.prepare("swapOne", ...words, legs[0]),
      asReleased: (otherEnd: bigint) => (byAmountIn ? [amount, otherEnd] : [otherEnd, amount]),
    };
    const call = clamm.prepare("swapRouteTo", hops, amount, byAmountIn, limit, ADMIN, LAST_DEADLINE);
    return { from: ADMIN, call, packed: random.oneIn(3) ? undefined : packed };
  }

  async takeCredits(from: string): Promise<Move[]> {
    const { clamm, tokens } = this.proxy;
    const all = [NATIVE, ...tokens];
    const credits = await Promise.all(all.map((token) => clamm.read("getCredit", from, token)));
    return all.flatMap((token, i) =>
      credits[i] ? [{ from, call: clamm.prepare("withdrawCredit", token, credits[i], from) }] : [],
    );
  }

  /** Zero in an empty list, where it must be refused. */
  private async anyIndex(owner: string) {
    return this.random.below(await this.countOf(owner));
  }
}
