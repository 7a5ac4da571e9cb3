import { MaxUint256, ZeroAddress } from "ethers";
import { curveOf, edge, MAX_EDGE, W } from "../../bins/curve";
import { span } from "../../bins/orders";
import { max } from "../../exact";
import { Refusal, refuseIf } from "../../model";
import { expectAtMost, expectSame, Violation } from "../../random/assertions";
import { Reverted } from "../chain";
import { anyPayee, checkPayee, deliver, Purse } from "../periphery";
import type { Rolls } from "../rolls";
import { COIN } from "../stage";
import type { Call, World } from "../world";
import { flatten, Nft } from "./nft-book";
import type { BinPoolTwin } from "./pool";

/** No model turns amounts into shares, so these two verdicts of the preview are taken on trust. */
const SIZE_REFUSALS = ["DepositTooSmall", "PoolValueExceedsBits"];

function sqrtPriceOf({ model }: BinPoolTwin) {
  const [{ activeTick, spacing }, { reserveA, reserveB }] = [model, model.getTick(model.activeTick)];
  return curveOf(reserveA, reserveB, edge(activeTick, spacing), edge(activeTick + 1, spacing)).sqrtPrice;
}

function anyDeposit(world: World, rolls: Rolls, pool: BinPoolTwin) {
  const shape = rolls.mostly(rolls.below(3), [3], 64);
  const lowerTick = pool.model.activeTick - rolls.below(5) + 1;
  const width = shape === 0 ? 0 : rolls.below(5);
  const [maxAmountA, maxAmountB] = pool.tokens.map((token) => {
    const usual = (max(pool.depth, 10n ** 22n) * world.unit(token)) / W;
    return rolls.mostly(
      usual / BigInt(1 + rolls.below(50)),
      [rolls.size(usual), rolls.size(2n ** 129n), MaxUint256],
      6,
    );
  });
  const price = sqrtPriceOf(pool);
  const [minSqrtPrice, maxSqrtPrice] = rolls.mostly(
    [0n, MaxUint256],
    [
      [price, price],
      [price + 1n, MaxUint256],
      [0n, price - 1n],
    ],
    12,
  );
  const upperTick = lowerTick + rolls.mostly(width, [-1, 100], 48);
  return { kind: rolls.below(4), shape, lowerTick, upperTick, maxAmountA, maxAmountB, minSqrtPrice, maxSqrtPrice };
}

type Deposit = ReturnType<typeof anyDeposit>;

function checkPrice(pool: BinPoolTwin, { minSqrtPrice, maxSqrtPrice }: Deposit) {
  refuseIf(sqrtPriceOf(pool) < minSqrtPrice || sqrtPriceOf(pool) > maxSqrtPrice, "PriceOutOfBounds");
}

function checkShape({ model }: BinPoolTwin, { kind, shape, lowerTick, upperTick }: Deposit) {
  refuseIf(shape > 2, "InvalidShape");
  refuseIf(lowerTick > upperTick || (shape === 0 && lowerTick !== upperTick), "InvalidTickRange");
  refuseIf(Math.max(-lowerTick, upperTick + 1) * model.spacing > MAX_EDGE, "PoolTickMaxExceeded");
  refuseIf(((model.kinds >> kind) & 1) === 0, "PoolKindNotSupported");
  refuseIf(upperTick - lowerTick >= 100, "TooManyBins");
}

/** Chooses a deposit and previews it. The model prices the preview's shares, which must cost what it says. */
async function planDeposit(world: World, rolls: Rolls, from: string, pool: BinPoolTwin) {
  const { positions, wrapped } = world.stage;
  const deposit = anyDeposit(world, rolls, pool);
  const value = rolls.flag() ? 0n : rolls.mostly(world.ledger.of(COIN, from) / 2n, [1n], 8);
  const preview = await positions.read("previewDeposit", pool.contract, deposit).catch((error) => {
    if (error instanceof Reverted) return error;
    throw error;
  });

  function apply(nft: Nft) {
    checkPrice(pool, deposit);
    checkShape(pool, deposit);
    if (preview instanceof Reverted) {
      if (SIZE_REFUSALS.includes(preview.code)) throw new Refusal(preview.code);
      throw new Violation("The preview of a deposit [I7]", `it reverted with ${preview.message}`);
    }
    const purse = new Purse(world, positions, from, value);
    const pay = (token: string, amount: bigint) =>
      purse.charge([token === wrapped.address && value > 0n ? COIN : token, token], pool.contract, amount);
    const params = { kind: deposit.kind, ticks: span(deposit.lowerTick, deposit.upperTick), amounts: preview[2] };
    const [amountA, amountB, binIds] = pool.deposit(world, positions.address, nft.id, params, pay);
    expectSame("The preview of a deposit [I4]", preview.slice(0, 2), [amountA, amountB]);
    expectAtMost("A deposit's cost in A [I20]", amountA, deposit.maxAmountA);
    expectAtMost("A deposit's cost in B [I20]", amountB, deposit.maxAmountB);
    checkPrice(pool, deposit);
    world.touch(nft).binIds = [...new Set([...nft.binIds, ...binIds])];
    purse.refund();
    return [amountA, amountB];
  }
  return { deposit, value, apply };
}

export async function open(world: World, rolls: Rolls): Promise<Call> {
  const [{ nfts, stage }, pool] = [world, rolls.pick(world.factory.pools)];
  if (!pool) return undefined;
  const [from, recipient, deadline] = [
    world.anyUser(rolls),
    anyPayee(world, rolls, stage.positions),
    world.anyDeadline(rolls),
  ];
  const { deposit, value, apply } = await planDeposit(world, rolls, from, pool);
  return {
    ...{
      from,
      to: stage.positions,
      method: "openPosition",
      args: [pool.contract, deposit, recipient, deadline],
      value,
    },
    predict() {
      checkPayee(world, recipient, stage.positions);
      world.checkDeadline(deadline);
      const nft = new Nft(nfts.tokens.length + 1, pool);
      nfts.tokens.push(nft);
      nfts.move(world, nft, recipient);
      return [nft.id, ...apply(nft)];
    },
  };
}

/** Mostly a live token, and someone who may manage it. */
function anyNft(world: World, rolls: Rolls) {
  const { nfts, stage } = world;
  const nft = rolls.mostly(rolls.pick(nfts.live), nfts.tokens, 32);
  if (!nft) return {};
  const managers = stage.users.filter((user) => nfts.operates(nft.owner, user) || nft.approved === user);
  return { nft, from: rolls.mostly(rolls.pick(managers), stage.users, 10) ?? stage.users[0] };
}

export async function increase(world: World, rolls: Rolls): Promise<Call> {
  const [{ nft, from }, deadline] = [anyNft(world, rolls), world.anyDeadline(rolls)];
  if (!nft) return undefined;
  const { deposit, value, apply } = await planDeposit(world, rolls, from, nft.pool);
  return {
    ...{ from, to: world.stage.positions, method: "increasePosition", args: [nft.id, deposit, deadline], value },
    predict() {
      world.checkDeadline(deadline);
      world.nfts.checkManager(nft, from);
      return apply(nft);
    },
  };
}

export const payoutTo = (recipient: string, unwrap: boolean) => ({ recipient, unwrap, minAmountA: 0n, minAmountB: 0n });

type Payout = ReturnType<typeof payoutTo>;

/** What each way of withdrawing adds to the call, and does to the token. It gives the bins, and the portion of each. */
interface Withdrawal {
  method: string;
  args: unknown[];
  select(): [number[], bigint];
}

export function withdrawal(
  world: World,
  from: string,
  nft: Nft,
  way: Withdrawal,
  payout: Payout,
  deadline: number,
): Call {
  const [{ positions, wrapped }, { pool }] = [world.stage, nft];
  function predict() {
    world.checkDeadline(deadline);
    world.nfts.checkManager(world.touch(nft), from);
    const [binIds, portion] = way.select();
    checkPayee(world, payout.recipient, positions);
    refuseIf(payout.recipient === pool.contract.address, "InvalidRecipient");

    const holder = pool.holder(positions.address, nft.id);
    const amounts = binIds.map((id) => (holder.sharesOf(id) * portion) / W);
    for (const id of binIds) world.sight("bins migrated", flatten(world.touch(pool).model, id));
    const paid = pool.withdraw(world, positions.address, nft.id, positions, { binIds, amounts });
    refuseIf(paid[0] < payout.minAmountA || paid[1] < payout.minAmountB, "PayoutUnderMinimum");
    for (const [i, token] of pool.tokens.entries()) {
      deliver(
        world,
        positions,
        [token, payout.unwrap && token === wrapped.address ? COIN : token],
        payout.recipient,
        paid[i],
      );
    }
    return paid;
  }
  return { from, to: positions, method: way.method, args: [nft.id, ...way.args, payout, deadline], predict };
}

export function closing(world: World, nft: Nft): Withdrawal {
  function select(): [number[], bigint] {
    world.nfts.move(world, nft, ZeroAddress);
    return [nft.binIds, W];
  }
  return { method: "closePosition", args: [], select };
}

function byPortion(rolls: Rolls, nft: Nft): Withdrawal {
  const portion = rolls.mostly(rolls.pick([W, W / 2n, W - 1n, rolls.size(W)]), [0n, W + 1n]);
  function select(): [number[], bigint] {
    refuseIf(portion === 0n || portion > W, "InvalidPortion");
    return [portion === W ? nft.binIds.splice(0) : nft.binIds, portion];
  }
  return { method: "decreasePosition", args: [portion], select };
}

function byBins(rolls: Rolls, nft: Nft): Withdrawal {
  const chosen = rolls.shuffled(nft.binIds).slice(0, 1 + rolls.below(3));
  if (rolls.oneIn(12)) chosen.push(1);
  function select(): [number[], bigint] {
    for (const id of chosen) {
      refuseIf(!nft.binIds.includes(id), "BinNotInPosition");
      nft.binIds[nft.binIds.indexOf(id)] = nft.binIds.at(-1);
      nft.binIds.pop();
    }
    return [chosen, W];
  }
  return { method: "withdrawBins", args: [chosen], select };
}

/** The least payout is sometimes just what is due, or one unit more. */
export function withdraw(world: World, rolls: Rolls) {
  const { nft, from } = anyNft(world, rolls);
  if (!nft) return undefined;
  const way = rolls.pick([() => closing(world, nft), byPortion, byPortion, byBins])(rolls, nft);
  const recipient = rolls.mostly(anyPayee(world, rolls, world.stage.positions), [nft.pool.contract.address], 48);
  const payout = payoutTo(recipient, rolls.flag());
  const call = withdrawal(world, from, nft, way, payout, world.anyDeadline(rolls));
  const due = rolls.oneIn(4) && world.attempt(call.predict, true).result;
  if (due)
    Object.assign(payout, { minAmountA: due[0] + BigInt(rolls.oneIn(6)), minAmountB: due[1] + BigInt(rolls.oneIn(6)) });
  return call;
}

export function transfer(world: World, rolls: Rolls): Call {
  const [{ nfts, stage }, { nft, from }] = [world, anyNft(world, rolls)];
  if (!nft) return undefined;
  const [owner, to] = [rolls.mostly(nft.owner, stage.users), world.anyRecipient(rolls, stage.positions)];
  const [method, ...data] = rolls.pick([
    ["transferFrom"],
    ["safeTransferFrom(address,address,uint256)"],
    ["safeTransferFrom(address,address,uint256,bytes)", "0x01"],
  ]);
  function predict() {
    refuseIf(to === ZeroAddress, "ERC721InvalidReceiver");
    refuseIf(to === stage.positions.address, "InvalidRecipient");
    nfts.checkManager(nft, from);
    refuseIf(owner !== nft.owner, "ERC721IncorrectOwner");
    nfts.move(world, nft, to);
  }
  return { from, to: stage.positions, method, args: [owner, to, nft.id, ...data], predict };
}

export function approve(world: World, rolls: Rolls): Call {
  const [{ nfts, stage }, { nft, from }, other] = [world, anyNft(world, rolls), world.anyUser(rolls)];
  if (!nft) return undefined;
  if (rolls.flag()) {
    const approves = !rolls.oneIn(3);
    const predict = () => void nfts.operators[approves ? "add" : "delete"](`${from} ${other}`);
    return { from, to: stage.positions, method: "setApprovalForAll", args: [other, approves], predict };
  }
  function predict() {
    refuseIf(nft.owner === ZeroAddress, "ERC721NonexistentToken");
    refuseIf(!nfts.operates(nft.owner, from), "ERC721InvalidApprover");
    world.touch(nft).approved = other;
  }
  return { from, to: stage.positions, method: "approve", args: [other, nft.id], predict };
}
