import { MaxUint256, ZeroAddress } from "ethers";
import { checkDust } from "../../test/support/bins/properties";
import { WEEK } from "../../test/support/escrow/votes";
import { expectAtMost, expectSame } from "../../test/support/random/assertions";
import { binsOf } from "./bins/choices";
import { migrateBin, removeLiquidity } from "./bins/direct";
import { claimProtocolFee } from "./bins/factory";
import { closing, payoutTo, withdrawal } from "./bins/nfts";
import type { Call } from "./call";
import { claimTokens, sweepPools } from "./escrow/fees";
import { unstakeToSender } from "./escrow/locking";
import type { Random } from "./random";
import { withdrawProtocolFee } from "./range/admin";
import { withValue } from "./range/batches";
import { spoilHook } from "./range/hooks";
import { totalOf } from "./range/nft-state";
import { withdrawNft } from "./range/nfts";
import { closeOrder } from "./range/orders";
import { creditsOf, removePosition, withdrawCredit } from "./range/providing";
import type { World } from "./world";

/** The calls by which one owner takes out one thing. Each is worked out only when its turn comes. */
type Exit = () => Iterable<Call>;

function* inAnyOrder(random: Random, exits: Exit[]): Iterable<Call> {
  for (const exit of random.shuffled(exits)) yield* exit();
}

/** Everyone withdraws everything, in a random order. None of the calls may be refused, though a hook fails. */
export function* everyoneLeaves(world: World, random: Random): Iterable<Call> {
  const { deployment, escrow } = world;
  if (world.exchange.hookedPools.length > 0) yield spoilHook(world, random);
  yield* inAnyOrder(random, [
    ...rangePositions(world, random),
    ...rangeTokens(world),
    ...binShares(world, random),
    ...binPositions(world, random),
    ...protocolFees(world),
  ]);
  for (const { owner, token, credit } of random.shuffled(creditsOf(world))) {
    yield withValue(world, withdrawCredit(world, owner, token, credit, owner));
  }

  deployment.chain.now = Math.max(world.now + WEEK, ...escrow.model.lockups.flat().map(({ end }) => end));
  yield* inAnyOrder(random, feeSharesAndLockups(world));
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

/** What stays once everyone has left. The distributor's dust is bounded at every check. */
export async function checkLeftovers({ exchange, factory, ledger, deployment }: World): Promise<void> {
  for (const { net, model } of exchange.pools) {
    expectSame("The ticks that are left [I2]", model.ticks, []);
    for (const dust of net) expectAtMost("A range pool's dust [I2]", dust, model.dustBound);
  }
  for (const { model, holders, roundings } of factory.pools) {
    const held = [...holders.keys()].flatMap((account) => binsOf(model, account));
    expectSame("The bins still held [I2]", held, []);
    checkDust(model, roundings);
    // The client is also asked about the bins in which it never had shares.
    const subaccounts = [...holders.values()].filter(({ owner }) => owner === deployment.client.address);
    for (const holder of subaccounts) await holder.checkShares([...model.bins.keys()]);
  }
  expectSame("What stays in the escrow [I2]", ledger.of(deployment.base.address, deployment.escrow), 0n);
}
