import { MaxUint256, ZeroAddress } from "ethers";
import { checkDust } from "../../test/support/bins/properties";
import { WEEK } from "../../test/support/escrow/votes";
import { OfferKind } from "../../test/support/incentives/offers";
import { expectAtMost, expectSame } from "../../test/support/random/assertions";
import { binsOf } from "./bins/choices";
import { migrateBin, removeLiquidity } from "./bins/direct";
import { claimProtocolFee } from "./bins/factory";
import { closing, withdrawal } from "./bins/nfts";
import { payoutTo } from "./bins/providers";
import type { Call } from "./call";
import { claimTokens, sweepPools } from "./escrow/fees";
import { unstakeToSender } from "./escrow/locking";
import { cancelBudget } from "./incentives/funding";
import { claimFor, refundTo } from "./incentives/payouts";
import { holdingsOf, withdrawFrom } from "./incentives/units";
import { runsOver, weekAhead } from "./incentives/weeks";
import type { Random } from "./random";
import { withdrawProtocolFee } from "./range/admin";
import { withValue } from "./range/batches";
import { spoilHook } from "./range/hooks";
import { totalOf } from "./range/nft-state";
import { withdrawNft } from "./range/nfts";
import { closeOrder } from "./range/orders";
import { creditsOf, removePosition, withdrawCredit } from "./range/providing";
import type { World } from "./world";

type Calls = Iterable<Call | Promise<Call>>;

/** The calls by which one owner takes out one thing. Each is worked out only when its turn comes. */
type Exit = () => Calls;

function* inAnyOrder(random: Random, exits: Exit[]): Calls {
  for (const exit of random.shuffled(exits)) yield* exit();
}

/** Everyone withdraws everything, in a random order. None of the calls may be refused, though a hook fails. */
export function* everyoneLeaves(world: World, random: Random): Calls {
  const { deployment, escrow, rewards } = world;
  if (world.exchange.hookedPools.length > 0) yield spoilHook(world, random);
  yield* inAnyOrder(random, [
    ...rangePositions(world, random),
    ...rangeTokens(world),
    ...binShares(world, random),
    ...binPositions(world, random),
    ...farmUnits(world, random),
    ...laterBudgets(world),
    ...protocolFees(world),
  ]);
  for (const { owner, token, credit } of random.shuffled(creditsOf(world))) {
    yield withValue(world, withdrawCredit(world, owner, token, credit, owner));
  }

  const potsEnd = rewards.books.flatMap((book) => book.weeks(world).map((week) => week + WEEK));
  deployment.chain.now = Math.max(world.now + WEEK, ...potsEnd, ...escrow.model.lockups.flat().map(({ end }) => end));
  yield* inAnyOrder(random, [...feeSharesAndLockups(world), ...claimsAndRefunds(world)]);
}

function rangePositions(world: World, random: Random): Exit[] {
  return [...world.exchange.accounts].flatMap(([owner, { positions }]) =>
    positions.map((owned) => () => {
      const credited = random.oneIn(4) ? ([random.flag(), random.flag()] as const) : undefined;
      return [withValue(world, removePosition(world, owner, positions.indexOf(owned), credited))];
    }),
  );
}

/** Each asks for no less than it shows. */
function rangeTokens(world: World): Exit[] {
  return world.rangeNfts.live.map((nft) => () => {
    const payout = { recipient: nft.owner, minima: totalOf(nft.worth) };
    const { owner, id, isOrder } = nft;
    const call = isOrder ? closeOrder(world, owner, id, payout) : withdrawNft(world, owner, id, MaxUint256, payout);
    return [withValue(world, call)];
  });
}

function binShares(world: World, random: Random): Exit[] {
  const client = world.deployment.client.address;
  return world.factory.pools.flatMap((pool) =>
    [...pool.holders.values()]
      .filter(({ owner, account }) => owner === client && binsOf(pool.model, account).length > 0)
      .map(
        (holder) =>
          function* () {
            const binIds = random.shuffled(binsOf(pool.model, holder.account));
            for (const id of binIds)
              if (pool.model.getBin(id).mergeId !== 0n) yield migrateBin(world, client, pool, id, 0);
            yield removeLiquidity(world, pool, holder.subaccount, client, {
              binIds,
              amounts: binIds.map((id) => holder.sharesOf(id)),
            });
          },
      ),
  );
}

function binPositions(world: World, random: Random): Exit[] {
  return world.nfts.live.map((nft) => () => [
    withdrawal(world, nft.owner, nft, closing(world, nft), payoutTo(nft.owner, random.flag()), world.now),
  ]);
}

function farmUnits(world: World, random: Random): Exit[] {
  return holdingsOf(world).map(({ farm, owner, held }) => () => [
    withdrawFrom(world, owner, farm.id, held, payoutTo(owner, random.flag())),
  ]);
}

function laterBudgets(world: World): Exit[] {
  return world.rewards
    .booksOf(OfferKind.Budget)
    .flatMap((book) =>
      runsOver(book.weeks(world).filter((week) => week >= weekAhead(world, 2))).flatMap((weeks) =>
        book.refundees(world, weeks).map((user) => () => [cancelBudget(world, user, book.offer, weeks, user)]),
      ),
    );
}

function claimsAndRefunds(world: World): Exit[] {
  return world.rewards.books.flatMap((book) =>
    runsOver(book.weeks(world)).flatMap((weeks) => [
      ...book.earners(world, weeks).map((payee) => () => [claimFor(world, book.offer, payee, weeks, payee.account)]),
      ...book.refundees(world, weeks).map((user) => () => [refundTo(world, book.offer, user, weeks, user)]),
    ]),
  );
}

function protocolFees(world: World): Exit[] {
  const { exchange, factory, deployment } = world;
  const anyone = deployment.deployer;
  const distributor = deployment.distributor.address;
  const ranges = exchange.pools.map((pool) => {
    const receiver = exchange.receiverOf(pool);
    return receiver === distributor
      ? sweepPools(world, anyone, [pool], [])
      : withValue(world, withdrawProtocolFee(world, receiver, pool, false));
  });
  const bins = (factory.receiver === ZeroAddress ? [] : factory.pools).map((pool) =>
    factory.receiver === distributor ? sweepPools(world, anyone, [], [pool]) : claimProtocolFee(world, anyone, pool),
  );
  return [...ranges, ...bins].map((call) => () => [call]);
}

function feeSharesAndLockups(world: World): Exit[] {
  return world.deployment.users.flatMap((user, i) => [
    () => [claimTokens(world, user, world.tokens, user)],
    ...world.escrow.model.liveIds(i).map((id) => () => [unstakeToSender(world, i, id)]),
  ]);
}

/** What stays once everyone has left. The distributor's dust and the bin farms' are bounded at every check. */
export async function checkLeftovers(world: World): Promise<void> {
  const { exchange, factory, binFarms, rewards, ledger, deployment } = world;
  for (const { net, model } of exchange.pools) {
    expectSame("The ticks that are left [I2]", model.ticks, []);
    for (const dust of net) expectAtMost("A range pool's dust [I2]", dust, model.dustBound);
  }
  for (const { model, holders, roundings } of factory.pools) {
    const outsideFarms = [...holders.values()].filter(({ owner }) => owner !== deployment.binFarms.address);
    const held = outsideFarms.flatMap(({ account }) => binsOf(model, account));
    expectSame("The bins still held [I2]", held, []);
    checkDust(model, roundings);
    // The client is also asked about the bins in which it never had shares.
    const subaccounts = [...holders.values()].filter(({ owner }) => owner === deployment.client.address);
    for (const holder of subaccounts) await holder.checkShares([...model.bins.keys()]);
  }
  for (const { layers } of binFarms.farms) expectSame("The units that are left [I2]", layers.supply, 0n);
  rewards.checkLeftovers(world);
  expectSame("What stays in the escrow [I2]", ledger.of(deployment.base.address, deployment.escrow), 0n);
}
