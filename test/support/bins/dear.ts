import { expect } from "chai";
import { BinKind } from "../../../sdk";
import { E18 } from "../exchange";
import { W } from "./curve";
import { loadMarket, orderOf } from "./market";
import { Mirror } from "./mirror";
import { MINIMUM_SHARES } from "./movement";
import { catchUp, tradeInto } from "./walking";

export const INFLATER = 0;
export const HOLDER = 1;

/** A pool with a fee of 90%, and the least that a static bin can hold in tick 0. */
export async function dustTick() {
  const mirror = await Mirror.open(await loadMarket(), { fee: (9n * W) / 10n });
  await mirror.add(INFLATER, BinKind.Static, [0], [MINIMUM_SHARES]);
  return mirror;
}

/** Crosses tick 0 to and fro. Each crossing makes it ten times richer, and an even number leaves it with only B. */
export async function inflate(mirror: Mirror, crossings: number) {
  for (let i = 0; i < crossings; i++) await mirror.swap(orderOf(i % 2 === 0, 10n ** 6n * E18, { tickLimit: 0 }));
}

/** Tick 0 holds only B, and a share of it is worth about 1e10. */
export async function inflatedTick() {
  const mirror = await dustTick();
  await inflate(mirror, 10);
  const { reserveB, totalSupply } = await mirror.pool.getTick(0);
  const sharePrice = reserveB / totalSupply + 1n;
  expect(sharePrice).to.be.closeTo(10n ** 10n, 10n ** 8n);
  return { mirror, sharePrice };
}

/**
 * A holder's Left bin is in the dear tick, above the price, and a crumb is about to be merged into it.
 *
 * @param tenths The crumb's worth, in tenths of a share of that tick.
 */
export async function beforeMerge(tenths = 9n) {
  const { mirror, sharePrice } = await inflatedTick();
  await mirror.add(INFLATER, BinKind.Static, [-1], [E18]);
  await tradeInto(mirror, -1, 1n);
  await catchUp(mirror);
  await catchUp(mirror);
  const [id] = (await mirror.add(HOLDER, BinKind.Left, [0], [MINIMUM_SHARES])).binIds;
  const [crumb] = (await mirror.add(INFLATER, BinKind.Left, [1], [(tenths * sharePrice) / 10n])).binIds;
  return { mirror, sharePrice, id, crumb };
}

/** Lets the price fall until that merge has happened. */
export async function fall(mirror: Mirror) {
  await mirror.swap(orderOf(false, (9n * E18) / 10n, { exactOutput: true }));
  await catchUp(mirror);
}
