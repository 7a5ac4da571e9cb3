// Providing liquidity through position tokens. To the position events, the exchange owns them all.
import { MaxUint256, ZeroAddress } from "ethers";
import { liquidityWithin, MAX_UINT128, min } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { defined, mapPair, SIDES, type Pair } from "../lists";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";
import { anyDeposit, checkBounds, checkRange, structOf, type Deposit } from "./deposits";
import { RangeNft, totalOf } from "./nft-state";
import type { RangePoolState } from "./pool";
import { changePosition, claimFees, closePosition, emptyPosition, openPosition } from "./positions";
import { anyIndex } from "./providing";

/** Where a token's proceeds go, and the least that they may be. */
export interface Payout {
  recipient: string;
  minima: Pair<bigint>;
}

/** @param own What the token brings to the deposit. No amount of a token has more than 128 bits. */
function liquidityFor(pool: RangePoolState, { range, bounds, maxima }: Deposit, own: Pair<bigint> = [0n, 0n]): bigint {
  const { price, priceAt } = pool.model;
  checkBounds(pool, bounds);
  const budgets = mapPair(maxima, (most, i) => min(most + own[i], MAX_UINT128));
  const liquidity = liquidityWithin(price, ...mapPair(range, priceAt), budgets);
  refuseIf(liquidity === 0n, "ZeroLiquidity");
  return liquidity;
}

export function mint(world: World, random: Random, from = world.anyUser(random)): Call | undefined {
  const { exchange, rangeNfts, deployment } = world;
  const { clamm } = deployment;
  const pool = random.maybePick(exchange.pools);
  if (!pool) return undefined;
  const deposit = anyDeposit(world, random, pool);
  const owner = random.flag() ? from : world.anyRecipient(random, clamm);
  return {
    ...clamm.prepare("mintNft", pool.key, structOf(deposit), owner),
    from,
    predict() {
      checkRecipient(owner, clamm);
      checkRange(pool, deposit.range);
      const liquidity = liquidityFor(pool, deposit);
      const nft = new RangeNft(pool, pool.nextId(), emptyPosition(deposit.range));
      pool.admit(world, owner, nft.position, liquidity);
      const paid = openPosition(world, clamm.address, nft, liquidity);
      rangeNfts.mint(world, nft, owner);
      exchange.payBoth(world, pool, from, paid);
      return [nft.id, liquidity, -paid[0], -paid[1]];
    },
  };
}

/** Gives what the pool pays, or takes if negative. */
function addTo(world: World, nft: RangeNft, deposit: Deposit): Pair<bigint> {
  const added = liquidityFor(nft.pool, deposit, nft.worth.fees);
  nft.pool.admit(world, nft.owner, nft.position, added);
  world.count(deposit.maxima.some(Boolean) ? "tokens added to" : "tokens compounded");
  return changePosition(world, world.deployment.clamm.address, nft, added);
}

function moveTo(world: World, nft: RangeNft, deposit: Deposit): Pair<bigint> {
  const { address } = world.deployment.clamm;
  checkRange(nft.pool, deposit.range);
  const freed = closePosition(world, address, nft);
  nft.position = emptyPosition(deposit.range);
  const liquidity = liquidityFor(nft.pool, deposit, freed);
  nft.pool.admit(world, nft.owner, nft.position, liquidity);
  const paid = openPosition(world, address, nft, liquidity);
  world.count("tokens moved");
  world.count("tokens moved after a week of earning", Number(nft.pool.farm.earnedLastWeek(world, nft.id)));
  return mapPair(freed, (amount, i) => amount + paid[i]);
}

/** Whether it has earned some of each token that its range now takes. */
function canCompound({ isOrder, pool, position, worth }: RangeNft): boolean {
  return !isOrder && pool.model.principal(position, 1n, "up").every((need, i) => need <= defined(worth.fees[i]));
}

export function reinvest(world: World, random: Random, caller?: string): Call | undefined {
  const { rangeNfts, deployment } = world;
  const earner = random.flag() ? rangeNfts.anyToken(world, random, caller, canCompound) : undefined;
  const chosen = earner ?? rangeNfts.anyToken(world, random, caller, ({ isOrder }) => !isOrder);
  if (!chosen) return undefined;
  const { from } = chosen;
  const { id, pool, position } = chosen.nft;
  const stays = earner !== undefined || random.flag();
  const drawn = anyDeposit(world, random, pool, stays ? position : undefined);
  const bringsNothing = earner ? !random.oneIn(4) : random.oneIn(stays ? 8 : 2);
  const deposit: Deposit = bringsNothing ? { ...drawn, maxima: [0n, 0n] } : drawn;
  const recipient = random.flag() ? from : world.anyRecipient(random, deployment.clamm);
  return reinvestNft(world, from, id, deposit, recipient);
}

export function reinvestNft(world: World, from: string, id: bigint, deposit: Deposit, recipient: string): Call {
  const { rangeNfts, payments, deployment } = world;
  return {
    ...deployment.clamm.prepare("reinvestNft", id, structOf(deposit), recipient),
    from,
    predict() {
      checkRecipient(recipient, deployment.clamm);
      const nft = rangeNfts.managedBy(from, id, "position");
      const { pool } = nft;
      const isSameRange = nft.position.lower === deposit.range[0] && nft.position.upper === deposit.range[1];
      const paid = (isSameRange ? addTo : moveTo)(world, nft, deposit);
      pool.recordPayout(paid);
      for (const i of SIDES) payments.pay(world, pool.tokens[i], paid[i] < 0n ? from : recipient, paid[i]);
      return nft.position.liquidity;
    },
  };
}

export function payOut(world: World, pool: RangePoolState, amounts: Pair<bigint>, payout: Payout): Pair<bigint> {
  for (const i of SIDES) refuseIf(amounts[i] < payout.minima[i], "AmountUnderMinimumAmountOut");
  return world.exchange.payBoth(world, pool, payout.recipient, amounts);
}

function burn(world: World, nft: RangeNft): Pair<bigint> {
  const shown = totalOf(nft.worth);
  const amounts = closePosition(world, world.deployment.clamm.address, nft);
  expectSame("What a token pays, against what it showed [I32]", amounts, shown);
  nft.pool.farm.close(world, nft.id, nft.owner);
  world.rangeNfts.move(world, nft, ZeroAddress);
  return amounts;
}

export function withdrawNft(world: World, from: string, id: bigint, liquidity: bigint, payout: Payout): Call {
  const { clamm } = world.deployment;
  function take(nft: RangeNft): Pair<bigint> {
    if (liquidity === 0n) return claimFees(world, clamm.address, nft);
    if (liquidity === MaxUint256 || liquidity === nft.position.liquidity) return burn(world, nft);
    refuseIf(liquidity > nft.position.liquidity, "InsufficientLiquidity");
    return changePosition(world, clamm.address, nft, -liquidity);
  }
  return {
    ...clamm.prepare("withdrawNft", id, liquidity, ...payout.minima, payout.recipient),
    from,
    predict() {
      checkRecipient(payout.recipient, clamm);
      const nft = world.rangeNfts.managedBy(from, id, "position");
      world.count("tokens drawn on by an agent", Number(from !== nft.owner));
      return payOut(world, nft.pool, take(nft), payout);
    },
  };
}

/** Its minima are sometimes just what is due, or one unit more. */
export function withAnyPayout(world: World, random: Random, from: string, callFor: (payout: Payout) => Call): Call {
  const recipient = random.flag() ? from : world.anyRecipient(random, world.deployment.clamm);
  const call = callFor({ recipient, minima: [0n, 0n] });
  const due = random.flag() && (world.dryRun(call.predict).result as Pair<bigint> | undefined);
  if (!due) return call;
  return callFor({ recipient, minima: mapPair(due, (amount) => min(amount + BigInt(random.oneIn(8)), MAX_UINT128)) });
}

export function withdraw(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = world.rangeNfts.anyToken(world, random, caller, ({ isOrder }) => !isOrder);
  if (!chosen) return undefined;
  const { nft, from } = chosen;
  const held = nft.position.liquidity;
  const usual = random.pick([0n, 0n, random.size(held + 1n), held / 2n, random.pick([held, MaxUint256])]);
  const liquidity = random.mostly(usual, [1n, held + 1n, MaxUint256 - 1n], 8);
  return withAnyPayout(world, random, from, (payout) => withdrawNft(world, from, nft.id, liquidity, payout));
}

export function wrap(world: World, random: Random, caller?: string): Call | undefined {
  const chosen = anyIndex(world, random, caller);
  if (!chosen) return undefined;
  const { from, index, owned } = chosen;
  return wrapPosition(world, from, index, random.mostly(owned.id, [owned.id + 1n]));
}

export function wrapPosition(world: World, from: string, index: number, id: bigint): Call {
  const { clamm } = world.deployment;
  return {
    ...clamm.prepare("wrapPosition", index, id),
    from,
    predict() {
      const account = world.exchange.account(world, from);
      const { pool, position, id: found } = account.at(index);
      refuseIf(found !== id, "PositionMismatch");
      account.remove(world, index);
      world.journal.emit("PositionTransferred", pool.id, from, clamm.address, id);
      world.rangeNfts.mint(world, new RangeNft(pool, id, position), from);
    },
  };
}
