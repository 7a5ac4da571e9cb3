import type { BinFactory, BinPool } from "../../abi/types";
import { rescaleDown, rescaleUp } from "../../base/rescale";
import { groupBy } from "../../base/lists";
import type { BinEntry } from "../../client/directory";
import { kindsFromMask } from "../../engine/bins/kinds";
import { walkBinSwap } from "../../engine/bins/quote";
import type { BinKind, BinSnapshot } from "../../engine/bins/types";
import { inTokenUnits, totalOf } from "../bins/shares";
import { BinShares, type Amounts } from "./bin-shares";
import type { ArgsOf } from "./events";
import { mismatch } from "./gaps";

/** What a position or a farm holds of one bin. */
export interface BinHoldingRecord {
  binId: number;
  /** Of `binId`. */
  shares: bigint;
  /** The bin that holds the liquidity now: `binId` itself, or the one that it has merged into. */
  liveBinId: number;
  kind: BinKind;
  /** Where that liquidity is now. */
  tick: number;
  /** What withdrawing this bin alone would pay, in the tokens' own units. */
  amountA: bigint;
  amountB: bigint;
}

/** Shares of some of a pool's bins. Its amounts are the sums over them, and include the fees earned. */
export interface BinStakeRecord {
  /** The pool's address. */
  poolId: string;
  amountA: bigint;
  amountB: bigint;
  bins: BinHoldingRecord[];
}

/** The settings that no event carries. None of them can change. */
export type UnloggedSettings = Pick<BinEntry["report"], "decimalsA" | "decimalsB" | "permissionedSwap">;

type Movement = { merge: ArgsOf<BinPool, "PoolBinMerged"> } | { move: ArgsOf<BinPool, "PoolBinMoved"> };

/** One bin pool, as its events change it. Each swap, deposit and withdrawal must come to the amounts in its event. */
export class BinPoolReplay {
  readonly snapshot: BinSnapshot;
  private readonly bins: BinShares;
  private movements: Movement[] = [];

  /** @param splitsTicks Whether the pool splits a dear tick before a merge or a move, which it does not log. */
  constructor(
    event: ArgsOf<BinFactory, "PoolCreated">,
    settings: UnloggedSettings,
    private readonly splitsTicks: boolean,
  ) {
    this.snapshot = {
      engine: "bins",
      id: event.poolAddress,
      tokenA: event.tokenA,
      tokenB: event.tokenB,
      decimalsA: Number(settings.decimalsA),
      decimalsB: Number(settings.decimalsB),
      feeAIn: event.feeAIn,
      feeBIn: event.feeBIn,
      tickSpacing: Number(event.tickSpacing),
      kinds: kindsFromMask(event.kinds),
      permissionedSwap: settings.permissionedSwap,
      protocolFeeRatio: Number(event.protocolFeeRatio),
      activeTick: Number(event.activeTick),
      reserveA: 0n,
      reserveB: 0n,
      ticks: [],
      hasMoreBelow: false,
      hasMoreAbove: false,
    };
    this.bins = new BinShares(this.snapshot);
  }

  /** Merges and moves are logged before the swap that caused them, but happen after it, so they wait for it. */
  defer(movement: Movement): void {
    this.movements.push(movement);
  }

  swap({ params, amountIn, amountOut }: ArgsOf<BinPool, "PoolSwap">): void {
    const pool = this.snapshot;
    const { amount, tokenAIn, exactOutput, tickLimit } = params;
    const { quote, traded } = walkBinSwap(pool, { amount, tokenAIn, exactOutput, tickLimit: Number(tickLimit) });
    if (quote.amountIn !== amountIn || quote.amountOut !== amountOut) throw mismatch("swap", pool.id);

    for (const tick of traded) this.bins.setReserves(tick);
    pool.activeTick = quote.endTick;
    this.changeReserves(tokenAIn ? [amountIn, -amountOut] : [-amountOut, amountIn]);
    this.applyMovements();
  }

  /** The pool rounds a deposit once, for all its ticks together. */
  deposit({ params, binIds, tokenAAmount, tokenBAmount }: ArgsOf<BinPool, "PoolAddLiquidity">): void {
    const kind = Number(params.kind);
    const costs = [...binIds].map((id, place) =>
      this.bins.issueUp({ id: Number(id), kind, tick: Number(params.ticks[place]) }, params.amounts[place] as bigint),
    );
    const [a, b] = inTokenUnits(this.snapshot, totalOf(costs), rescaleUp);
    if (a !== tokenAAmount || b !== tokenBAmount) throw mismatch("deposit", this.snapshot.id);
    this.changeReserves([a, b]);
  }

  /** The pool rounds a withdrawal bin by bin, and ignores an id that comes with no shares. */
  withdraw({ params, tokenAOut, tokenBOut }: ArgsOf<BinPool, "PoolRemoveLiquidity">): void {
    const dues = [...params.amounts].flatMap((shares, place) =>
      shares === 0n ? [] : [this.bins.redeemDown(Number(params.binIds[place]), shares)],
    );
    const [a, b] = totalOf(dues.map((due) => inTokenUnits(this.snapshot, due, rescaleDown)));
    if (a !== tokenAOut || b !== tokenBOut) throw mismatch("withdrawal", this.snapshot.id);
    this.changeReserves([-a, -b]);
  }

  migrate({ binId, maxRecursion }: ArgsOf<BinPool, "PoolMigrateBinsUpStack">): void {
    this.bins.migrate(Number(binId), Number(maxRecursion) || Infinity);
  }

  split({ tick, factor }: ArgsOf<BinPool, "PoolTickSplit">): void {
    if (this.bins.split(Number(tick)) !== factor) throw mismatch("split", this.snapshot.id);
  }

  /** In the tokens' own units. */
  changeReserves([moreA, moreB]: Amounts): void {
    this.snapshot.reserveA += moreA;
    this.snapshot.reserveB += moreB;
  }

  stakeOf(holdings: [binId: number, shares: bigint][]): BinStakeRecord {
    const bins = holdings.map(([binId, shares]) => {
      const { live, amounts } = this.bins.valueDown(binId, shares);
      const [amountA, amountB] = inTokenUnits(this.snapshot, amounts, rescaleDown);
      return { binId, shares, liveBinId: live.id, kind: live.kind, tick: live.tick, amountA, amountB };
    });
    const [amountA, amountB] = totalOf(bins.map((bin) => [bin.amountA, bin.amountB]));
    return { poolId: this.snapshot.id, amountA, amountB, bins };
  }

  /** The snapshot, once the logs have ended. */
  finish(): BinSnapshot {
    if (this.movements.length > 0) throw mismatch("move", this.snapshot.id);
    return this.snapshot;
  }

  /** For each kind in turn, one bin absorbs the others and then moves. */
  private applyMovements(): void {
    const bySurvivor = groupBy(this.movements, (each) =>
      Number("merge" in each ? each.merge.mergeId : each.move.binId),
    );
    this.movements = [];
    for (const [id, movements] of bySurvivor) {
      const merges = movements.flatMap((each) => ("merge" in each ? [each.merge] : []));
      const absorbed = merges.map(({ binId, mergeBinBalance }) => ({ id: Number(binId), award: mergeBinBalance }));
      if (absorbed.length > 0) {
        if (this.splitsTicks) this.bins.split(this.bins.bin(id).tick);
        this.bins.merge(id, absorbed);
      }
      const move = movements.find((each) => "move" in each)?.move;
      if (move) {
        if (this.splitsTicks) this.bins.split(Number(move.toTick));
        this.bins.move(id, Number(move.fromTick), Number(move.toTick), move.tickBalance);
      }
    }
  }
}
