// How bins follow the average price and merge on the way. It handles both tokens, though only one should ever move.
import { ceilDiv, max, MAX_UINT128, sum } from "../exact";
import { atLeastOne, TICK_ONE } from "./curve";

export const Kind = { Static: 0, Right: 1, Left: 2, Both: 3 } as const;
/** The fewest shares that a deposit or a move may leave a bin with. It is also the bar for a bin not to be thin. */
export const MINIMUM_SHARES = 10n ** 8n;

export interface ModelTick {
  reserveA: bigint;
  reserveB: bigint;
  totalSupply: bigint;
  /** The live bin of each kind, or 0. */
  binIdsByTick: number[];
}

export interface ModelBin {
  mergeBinBalance: bigint;
  tickBalance: bigint;
  totalSupply: bigint;
  kind: number;
  tick: number;
  /** The bin that absorbed this one, or 0 while it is live. */
  mergeId: number;
}

export interface Book {
  /** Only the ticks that have shares. */
  ticks: Map<number, ModelTick>;
  bins: Map<number, ModelBin>;
}

export interface Movement {
  moves: { binId: number; from: number; to: number }[];
  merges: { binId: number; mergeId: number; mergeBinBalance: bigint }[];
  /** How many times a survivor's merge or move was given up, for passing uint128 or leaving too few shares. */
  skipped: number;
  /** How many dear ticks were split on the way. */
  splits: number;
}

/** The active tick and the average, on one side of a swap. */
export interface Moment {
  activeTick: number;
  average: bigint;
}

type Reserves = Pick<ModelTick, "reserveA" | "reserveB">;

const emptyTick = (): ModelTick => ({ reserveA: 0n, reserveB: 0n, totalSupply: 0n, binIdsByTick: [0, 0, 0, 0] });
const emptyBin = (): ModelBin => ({
  mergeBinBalance: 0n,
  tickBalance: 0n,
  totalSupply: 0n,
  kind: 0,
  tick: 0,
  mergeId: 0,
});

/** Like storage, these give zeros for what does not exist, and reading adds nothing to the book. */
export const tickAt = (book: Book, index: number) => book.ticks.get(index) ?? emptyTick();
export const binAt = (book: Book, id: number) => book.bins.get(id) ?? emptyBin();

export const exceedsUint128 = (...values: bigint[]) => values.some((value) => value > MAX_UINT128);

/** The reserves behind some of a tick's shares, rounded down. */
function claimOn(tick: ModelTick, shares: bigint): Reserves {
  return {
    reserveA: (tick.reserveA * shares) / tick.totalSupply,
    reserveB: (tick.reserveB * shares) / tick.totalSupply,
  };
}

/** Adds reserves and shares to a tick. */
export function growTick(tick: ModelTick, { reserveA, reserveB }: Reserves, shares: bigint) {
  tick.reserveA += reserveA;
  tick.reserveB += reserveB;
  tick.totalSupply += shares;
}

/** Burns some of a tick's shares, and gives the reserves that leave with them. */
export function shrinkTick(tick: ModelTick, shares: bigint) {
  const claim = claimOn(tick, shares);
  growTick(tick, { reserveA: -claim.reserveA, reserveB: -claim.reserveB }, -shares);
  return claim;
}

/** How many shares a split would make of each of a tick's. It takes a share worth 1e8 for that to be more than one. */
function splitFactorOf({ reserveA, reserveB, totalSupply }: ModelTick) {
  const reserve = max(reserveA, reserveB);
  return totalSupply > 0n && reserve >= 10n ** 8n * totalSupply ? reserve / totalSupply : 1n;
}

/** Splits a tick's shares if they are dear, and gives the factor. */
export function splitTick(book: Book, index: number) {
  const tick = tickAt(book, index);
  const factor = splitFactorOf(tick);
  tick.totalSupply *= factor;
  for (const id of tick.binIdsByTick) binAt(book, id).tickBalance *= factor;
  return factor;
}

/** Takes a step with a tick split, and tells whether it went ahead. One that is given up leaves the tick as it was. */
function afterSplitting(book: Book, index: number, movement: Movement, step: () => boolean) {
  const tick = tickAt(book, index);
  const factor = splitTick(book, index);
  if (step()) {
    if (factor > 1n) movement.splits++;
    return true;
  }
  tick.totalSupply /= factor;
  for (const id of tick.binIdsByTick) binAt(book, id).tickBalance /= factor;
  movement.skipped++;
  return false;
}

const overflows = (tick: ModelTick, { reserveA, reserveB }: Reserves, shares: bigint) =>
  exceedsUint128(tick.reserveA + reserveA, tick.reserveB + reserveB, tick.totalSupply + shares);

const holdingsOf = (book: Book, bin: ModelBin) => claimOn(tickAt(book, bin.tick), bin.tickBalance);

function isThin(book: Book, bin: ModelBin) {
  const { reserveA, reserveB } = holdingsOf(book, bin);
  return bin.tickBalance < MINIMUM_SHARES || max(reserveA, reserveB) < MINIMUM_SHARES;
}

/** Takes a bin's reserves, shares and slot out of its tick. The bin's own record is left as it was. */
function leaveTick(book: Book, bin: ModelBin) {
  const tick = tickAt(book, bin.tick);
  shrinkTick(tick, bin.tickBalance);
  tick.binIdsByTick[bin.kind] = 0;
  if (tick.totalSupply === 0n) book.ticks.delete(bin.tick);
}

/** Merges all of `absorbedIds` into the survivor. If that would pass uint128, it changes nothing and says so. */
function merge(book: Book, survivorId: number, absorbedIds: number[], { merges }: Movement) {
  const survivor = binAt(book, survivorId);
  const home = tickAt(book, survivor.tick);
  const token = home.reserveA >= home.reserveB ? "reserveA" : "reserveB";
  const worth = atLeastOne(ceilDiv(home[token] * survivor.tickBalance, home.totalSupply));

  const absorbed = absorbedIds.map((binId) => {
    const holdings = holdingsOf(book, binAt(book, binId));
    return { binId, ...holdings, mergeBinBalance: (holdings[token] * atLeastOne(survivor.totalSupply)) / worth };
  });
  const total = (field: keyof Reserves | "mergeBinBalance") => sum(absorbed.map((entry) => entry[field]));
  const gained = { reserveA: total("reserveA"), reserveB: total("reserveB") };
  const binShares = total("mergeBinBalance");
  const tickShares = (binShares * atLeastOne(survivor.tickBalance)) / survivor.totalSupply;
  if (exceedsUint128(survivor.totalSupply + binShares) || overflows(home, gained, tickShares)) return false;

  growTick(home, gained, tickShares);
  survivor.tickBalance += tickShares;
  survivor.totalSupply += binShares;
  for (const { binId, mergeBinBalance } of absorbed) {
    const bin = binAt(book, binId);
    leaveTick(book, bin);
    Object.assign(bin, { mergeId: survivorId, mergeBinBalance });
    merges.push({ binId, mergeId: survivorId, mergeBinBalance });
  }
  return true;
}

/** Moves a bin to another tick, and tells whether it could. */
function move(book: Book, binId: number, target: number) {
  const bin = binAt(book, binId);
  const holdings = holdingsOf(book, bin);
  const destination = tickAt(book, target);
  const token = holdings.reserveA > holdings.reserveB ? "reserveA" : "reserveB";
  const shares = (holdings[token] * atLeastOne(destination.totalSupply)) / atLeastOne(destination[token]);
  if (shares < MINIMUM_SHARES || overflows(destination, holdings, shares)) return false;

  leaveTick(book, bin);
  growTick(destination, holdings, shares);
  destination.binIdsByTick[bin.kind] = binId;
  book.ticks.set(target, destination);
  Object.assign(bin, { tick: target, tickBalance: shares });
  return true;
}

/** The tick that holds a position. Division alone would round negative ones the wrong way. */
const floorToTick = (position: bigint) => Number(position / TICK_ONE - (position % TICK_ONE < 0n ? 1n : 0n));

/** Which kinds go to which tick, from the window `first` to `last`. Nothing, if the swap moves no bins. */
function planOf(before: Moment, after: Moment) {
  const marks = (offset: bigint) =>
    [floorToTick(before.average + offset), floorToTick(after.average + offset)] as const;

  const [oldRight, newRight] = marks(-TICK_ONE / 2n);
  const right = Math.min(after.activeTick - 1, newRight);
  if ((after.activeTick > before.activeTick || newRight > oldRight) && right >= oldRight) {
    return { kinds: [Kind.Right, Kind.Both], target: right, first: oldRight - 1, last: right };
  }

  const [oldLeft, newLeft] = marks(TICK_ONE / 2n);
  const left = Math.max(after.activeTick + 1, newLeft);
  if ((after.activeTick < before.activeTick || newLeft < oldLeft) && left <= oldLeft) {
    return { kinds: [Kind.Left, Kind.Both], target: left, first: left, last: oldLeft + 1 };
  }
  return undefined;
}

/** Merges and moves the bins that a swap sets going, and reports what happened in order. */
export function moveBins(book: Book, before: Moment, after: Moment): Movement {
  const movement: Movement = { moves: [], merges: [], skipped: 0, splits: 0 };
  const plan = planOf(before, after);
  if (!plan) return movement;
  const window = Array.from({ length: plan.last - plan.first + 1 }, (_, offset) => plan.first + offset);

  for (const kind of plan.kinds) {
    const ids = window.map((index) => tickAt(book, index).binIdsByTick[kind] ?? 0).filter((id) => id !== 0);
    const candidates = ids.filter((id) => !isThin(book, binAt(book, id)));
    if (candidates.length === 0) continue;
    const survivorId = Math.min(...candidates);
    const absorbedIds = ids.filter((id) => id !== survivorId);
    const from = binAt(book, survivorId).tick;
    const to = plan.target;

    const mergeAll = () => merge(book, survivorId, absorbedIds, movement);
    if (absorbedIds.length > 0 && !afterSplitting(book, from, movement, mergeAll)) continue;
    if (from !== to && afterSplitting(book, to, movement, () => move(book, survivorId, to)))
      movement.moves.push({ binId: survivorId, from, to });
  }
  return movement;
}
