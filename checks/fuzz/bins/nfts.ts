import { MaxUint256, ZeroAddress } from "ethers";
import { curveOf, edge, MAX_EDGE, W } from "../../../test/support/bins/curve";
import { span } from "../../../test/support/bins/orders";
import { max } from "../../../test/support/exact";
import { Refusal, refuseIf } from "../../../test/support/model";
import { expectAtMost, expectSame, Violation } from "../../../test/support/random/assertions";
import type { Call } from "../call";
import { Reverted } from "../chain";
import type { FunctionCall } from "../contract";
import { mapPair, swapAndPop, type Pair } from "../lists";
import { anyPayee, checkPayee } from "../periphery";
import type { Random } from "../random";
import type { World } from "../world";
import { migrateToTop, Nft } from "./nft-state";
import type { BinPoolState } from "./pool";
import { anyCoin, payForShares, sellShares, withAnyPayout, type Payout } from "./providers";

/** No model turns amounts into shares, so these two verdicts of the preview are taken on trust. */
const SIZE_REFUSALS = ["DepositTooSmall", "PoolValueExceedsBits"];

/** A deposit as the positions take it: amounts to spread over a range of ticks. */
interface ShapedDeposit {
  kind: number;
  shape: number;
  lowerTick: number;
  upperTick: number;
  maxAmountA: bigint;
  maxAmountB: bigint;
  minSqrtPrice: bigint;
  maxSqrtPrice: bigint;
}

interface PlannedDeposit {
  deposit: ShapedDeposit;
  value: bigint;
  /** Makes the deposit on the models, and gives its cost. */
  apply(nft: Nft): Pair<bigint>;
}

function sqrtPriceOf({ model }: BinPoolState): bigint {
  const { activeTick, spacing } = model;
  const { reserveA, reserveB } = model.getTick(activeTick);
  return curveOf(reserveA, reserveB, edge(activeTick, spacing), edge(activeTick + 1, spacing)).sqrtPrice;
}

function anyDeposit(world: World, random: Random, pool: BinPoolState): ShapedDeposit {
  const shape = random.mostly(random.below(3), [3], 64);
  const lowerTick = pool.model.activeTick - random.below(5) + 1;
  const width = shape === 0 ? 0 : random.below(5);
  const [maxAmountA, maxAmountB] = mapPair(pool.tokens, (token) => {
    const usual = (max(pool.depth, 10n ** 22n) * world.unit(token)) / W;
    return random.mostly(
      usual / BigInt(1 + random.below(50)),
      [random.size(usual), random.size(2n ** 129n), MaxUint256],
      6,
    );
  });
  const price = sqrtPriceOf(pool);
  const [minSqrtPrice, maxSqrtPrice] = random.mostly<Pair<bigint>>(
    [0n, MaxUint256],
    [
      [price, price],
      [price + 1n, MaxUint256],
      [0n, price - 1n],
    ],
    12,
  );
  const upperTick = lowerTick + random.mostly(width, [-1, 100], 48);
  return { kind: random.below(4), shape, lowerTick, upperTick, maxAmountA, maxAmountB, minSqrtPrice, maxSqrtPrice };
}

function checkPrice(pool: BinPoolState, { minSqrtPrice, maxSqrtPrice }: ShapedDeposit): void {
  refuseIf(sqrtPriceOf(pool) < minSqrtPrice || sqrtPriceOf(pool) > maxSqrtPrice, "PriceOutOfBounds");
}

function checkShape({ model }: BinPoolState, { kind, shape, lowerTick, upperTick }: ShapedDeposit): void {
  refuseIf(shape > 2, "InvalidShape");
  refuseIf(lowerTick > upperTick || (shape === 0 && lowerTick !== upperTick), "InvalidTickRange");
  refuseIf(Math.max(-lowerTick, upperTick + 1) * model.spacing > MAX_EDGE, "PoolTickMaxExceeded");
  refuseIf(((model.kinds >> kind) & 1) === 0, "PoolKindNotSupported");
  refuseIf(upperTick - lowerTick >= 100, "TooManyBins");
}

/** Chooses a deposit and previews it. The model prices the preview's shares, which must cost what it says. */
async function planDeposit(world: World, random: Random, from: string, pool: BinPoolState): Promise<PlannedDeposit> {
  const { positions } = world.deployment;
  const deposit = anyDeposit(world, random, pool);
  const value = anyCoin(world, random, from);
  const preview = await positions.read("previewDeposit", pool.contract, deposit).catch((error: unknown) => {
    if (error instanceof Reverted) return error;
    throw error;
  });

  function apply(nft: Nft): Pair<bigint> {
    checkPrice(pool, deposit);
    checkShape(pool, deposit);
    if (preview instanceof Reverted) {
      if (SIZE_REFUSALS.includes(preview.code)) throw new Refusal(preview.code);
      throw new Violation("The preview of a deposit [I7]", `it reverted with ${preview.message}`);
    }
    const pay = (cost: Pair<bigint>): void => payForShares(world, positions, pool, from, value, cost);
    const params = { kind: deposit.kind, ticks: span(deposit.lowerTick, deposit.upperTick), amounts: preview[2] };
    for (const tick of params.ticks) pool.split(world, tick);
    const [amountA, amountB, binIds] = pool.deposit(world, positions.address, nft.id, params, pay);
    expectSame("The preview of a deposit [I4]", preview.slice(0, 2), [amountA, amountB]);
    expectAtMost("A deposit's cost in A [I20]", amountA, deposit.maxAmountA);
    expectAtMost("A deposit's cost in B [I20]", amountB, deposit.maxAmountB);
    checkPrice(pool, deposit);
    world.touch(nft).binIds = [...new Set([...nft.binIds, ...binIds])];
    return [amountA, amountB];
  }
  return { deposit, value, apply };
}

export async function open(world: World, random: Random): Promise<Call | undefined> {
  const { nfts, deployment } = world;
  const pool = random.maybePick(world.factory.pools);
  if (!pool) return undefined;
  const from = world.anyUser(random);
  const recipient = anyPayee(world, random, deployment.positions);
  const deadline = world.anyDeadline(random);
  const { deposit, value, apply } = await planDeposit(world, random, from, pool);
  return {
    ...deployment.positions.prepare("openPosition", pool.contract, deposit, recipient, deadline),
    from,
    value,
    predict() {
      checkPayee(world, recipient, deployment.positions);
      world.checkDeadline(deadline);
      const nft = new Nft(nfts.tokens.length + 1, pool);
      nfts.mint(world, nft, recipient);
      return [nft.id, ...apply(nft)];
    },
  };
}

export async function increase(world: World, random: Random): Promise<Call | undefined> {
  const chosen = world.nfts.anyToken(world, random);
  if (!chosen) return undefined;
  const { nft, from } = chosen;
  const deadline = world.anyDeadline(random);
  const { deposit, value, apply } = await planDeposit(world, random, from, nft.pool);
  return {
    ...world.deployment.positions.prepare("increasePosition", nft.id, deposit, deadline),
    from,
    value,
    predict() {
      world.checkDeadline(deadline);
      world.nfts.checkManager(nft, from);
      return apply(nft);
    },
  };
}

/** One of the three functions that withdraw from a position. */
interface WithdrawalMethod {
  prepare(payout: Payout, deadline: number): FunctionCall;
  /** Changes the token as the function does, and gives the bins to withdraw from, and the portion of each. */
  select(): [binIds: number[], portion: bigint];
}

export function withdrawal(
  world: World,
  from: string,
  nft: Nft,
  method: WithdrawalMethod,
  payout: Payout,
  deadline: number,
): Call<Pair<bigint>> {
  const { positions } = world.deployment;
  const { pool } = nft;
  function predict(): Pair<bigint> {
    world.checkDeadline(deadline);
    world.nfts.checkManager(world.touch(nft), from);
    const [binIds, portion] = method.select();
    const holder = pool.holder(positions.address, nft.id);
    const amounts = binIds.map((id) => (holder.sharesOf(id) * portion) / W);
    for (const id of binIds) world.count("bins migrated", migrateToTop(world.touch(pool).model, id));
    return sellShares(world, positions, pool, nft.id, { binIds, amounts }, payout);
  }
  return { ...method.prepare(payout, deadline), from, predict };
}

export function closing(world: World, nft: Nft): WithdrawalMethod {
  function select(): [number[], bigint] {
    world.nfts.move(world, nft, ZeroAddress);
    return [nft.binIds, W];
  }
  return { prepare: (...terms) => world.deployment.positions.prepare("closePosition", nft.id, ...terms), select };
}

function byPortion({ deployment }: World, nft: Nft, random: Random): WithdrawalMethod {
  const portion = random.mostly(random.pick([W, W / 2n, W - 1n, random.size(W)]), [0n, W + 1n]);
  function select(): [number[], bigint] {
    refuseIf(portion === 0n || portion > W, "InvalidPortion");
    return [portion === W ? nft.binIds.splice(0) : nft.binIds, portion];
  }
  return { prepare: (...terms) => deployment.positions.prepare("decreasePosition", nft.id, portion, ...terms), select };
}

function byBins({ deployment }: World, nft: Nft, random: Random): WithdrawalMethod {
  const chosen = random.shuffled(nft.binIds).slice(0, 1 + random.below(3));
  if (random.oneIn(12)) chosen.push(1);
  function select(): [number[], bigint] {
    for (const id of chosen) {
      refuseIf(!nft.binIds.includes(id), "BinNotInPosition");
      swapAndPop(nft.binIds, nft.binIds.indexOf(id));
    }
    return [chosen, W];
  }
  return { prepare: (...terms) => deployment.positions.prepare("withdrawBins", nft.id, chosen, ...terms), select };
}

export function withdraw(world: World, random: Random): Call | undefined {
  const chosen = world.nfts.anyToken(world, random);
  if (!chosen) return undefined;
  const { nft, from } = chosen;
  const method = random.pick([closing, byPortion, byPortion, byBins])(world, nft, random);
  return withAnyPayout(world, random, world.deployment.positions, nft.pool, (payout) =>
    withdrawal(world, from, nft, method, payout, world.anyDeadline(random)),
  );
}

export function transfer(world: World, random: Random): Call | undefined {
  const chosen = world.nfts.anyToken(world, random);
  if (!chosen) return undefined;
  const { nft, from } = chosen;
  const { positions, users } = world.deployment;
  const owner = random.mostly(nft.owner, users);
  const to = world.anyRecipient(random, positions);
  const call = random.pick([
    positions.prepare("transferFrom", owner, to, nft.id),
    positions.prepare("safeTransferFrom(address,address,uint256)", owner, to, nft.id),
    positions.prepare("safeTransferFrom(address,address,uint256,bytes)", owner, to, nft.id, "0x01"),
  ]);
  function predict(): void {
    refuseIf(to === ZeroAddress, "ERC721InvalidReceiver");
    refuseIf(to === positions.address, "InvalidRecipient");
    world.nfts.checkManager(nft, from);
    refuseIf(owner !== nft.owner, "ERC721IncorrectOwner");
    world.nfts.move(world, nft, to);
  }
  return { ...call, from, predict };
}

export function approve(world: World, random: Random): Call | undefined {
  const chosen = world.nfts.anyToken(world, random);
  if (!chosen) return undefined;
  const { nft, from } = chosen;
  const { nfts, deployment } = world;
  const other = world.anyUser(random);
  if (random.flag()) {
    const approves = !random.oneIn(3);
    return {
      ...deployment.positions.prepare("setApprovalForAll", other, approves),
      from,
      predict: () => nfts.setOperator(from, other, approves),
    };
  }
  const predict = (): void => nfts.approve(world, nft, from, other);
  return { ...deployment.positions.prepare("approve", other, nft.id), from, predict };
}
