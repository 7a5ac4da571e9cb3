import { ZeroAddress } from "ethers";
import { binsOf } from "../bins/choices";
import { checkDust } from "../bins/properties";
import { WEEK } from "../escrow/votes";
import { expectAtMost, expectSame } from "../random/assertions";
import { migrateBin, removeLiquidity } from "./bins/direct";
import { claimProtocolFee } from "./bins/factory";
import { closing, payoutTo, withdrawal } from "./bins/nfts";
import { claimTokens, sweepPools } from "./escrow/fees";
import { unstakeToSender } from "./escrow/locking";
import { withdrawProtocolFee } from "./range/admin";
import { withCoin } from "./range/batches";
import { creditsOf, removePosition, withdrawCredit } from "./range/providing";
import type { Rolls } from "./rolls";
import type { Call, World } from "./world";

/** The calls by which one owner takes out one thing. Each is worked out only when its turn comes. */
type Leaving = () => Iterable<Call>;

/** Everyone withdraws everything, in a random order. None of the calls may be refused. */
export function* everyoneLeaves(world: World, rolls: Rolls): Iterable<Call> {
  const { stage, escrow } = world;
  const inAnyOrder = function* (leavings: Leaving[]) {
    for (const leaving of rolls.shuffled(leavings)) yield* leaving();
  };
  yield* inAnyOrder([
    ...rangePositions(world, rolls),
    ...binShares(world, rolls),
    ...binPositions(world, rolls),
    ...protocolFees(world),
  ]);
  for (const { owner, token, credit } of rolls.shuffled(creditsOf(world))) {
    yield withCoin(world, withdrawCredit(world, owner, token, credit, owner));
  }

  stage.chain.now = Math.max(world.now + WEEK, ...escrow.model.lockups.flat().map(({ end }) => end));
  yield* inAnyOrder(
    stage.users.flatMap((user, i) => [
      () => [claimTokens(world, user, world.tokens, user)],
      ...escrow.model.liveIds(i).map((id) => () => [unstakeToSender(world, i, id)]),
    ]),
  );
}

function rangePositions(world: World, rolls: Rolls): Leaving[] {
  return [...world.exchange.accounts].flatMap(([owner, { list }]) =>
    list.map((holding) => () => {
      const credited = rolls.oneIn(4) ? [rolls.flag(), rolls.flag()] : undefined;
      return [withCoin(world, removePosition(world, owner, list.indexOf(holding), credited))];
    }),
  );
}

function binShares(world: World, rolls: Rolls): Leaving[] {
  const client = world.stage.client.address;
  return world.factory.pools.flatMap((pool) =>
    [...pool.holders.values()]
      .filter(({ owner, account }) => owner === client && binsOf(pool.model, account).length > 0)
      .map(
        (holder) =>
          function* () {
            const binIds = rolls.shuffled(binsOf(pool.model, holder.account));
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

function binPositions(world: World, rolls: Rolls): Leaving[] {
  return world.nfts.live.map((nft) => () => [
    withdrawal(world, nft.owner, nft, closing(world, nft), payoutTo(nft.owner, rolls.flag()), world.now),
  ]);
}

function protocolFees(world: World): Leaving[] {
  const { exchange, factory, stage } = world;
  const [anyone, distributor] = [stage.users[0], stage.distributor.address];
  const ranges = exchange.pools.map((pool) => {
    const receiver = exchange.receiverOf(pool);
    return receiver === distributor
      ? sweepPools(world, anyone, [pool], [])
      : withCoin(world, withdrawProtocolFee(world, receiver, pool, false));
  });
  const bins = (factory.receiver === ZeroAddress ? [] : factory.pools).map((pool) =>
    factory.receiver === distributor ? sweepPools(world, anyone, [], [pool]) : claimProtocolFee(world, anyone, pool),
  );
  return [...ranges, ...bins].map((call) => () => [call]);
}

/** What stays once everyone has left. The distributor's dust is bounded at every check. */
export function checkLeftovers({ exchange, factory, ledger, stage }: World) {
  for (const { net, model } of exchange.pools) {
    for (const dust of net) expectAtMost("A range pool's dust [I2]", dust, model.dustBound);
  }
  for (const { model, holders, roundings } of factory.pools) {
    expectSame(
      "The bins still held [I2]",
      [...holders.keys()].flatMap((account) => binsOf(model, account)),
      [],
    );
    checkDust(model, roundings);
  }
  expectSame("What stays in the escrow [I2]", ledger.of(stage.base.address, stage.escrow), 0n);
}
