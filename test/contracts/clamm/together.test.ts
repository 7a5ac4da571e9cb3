import { loadFixture, takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { Random } from "../../../checks/fuzz/random";
import { MAX_TICK, sum } from "../../support/exact";
import { abi, expectMoves, LIQUIDITY, loadExchange, noLimit } from "../../support/exchange";
import { ALL, depositOf, worthOf } from "../../support/nfts";
import { Kind, placeOrder } from "../../support/orders";

const SIZE = 10n ** 15n;
const STEPS = 70;

interface Range {
  lowerTick: bigint;
  upperTick: bigint;
  liquidity: bigint;
}

const activeAt = (tick: bigint, ranges: Range[]) =>
  sum(
    ranges
      .filter(({ lowerTick, upperTick }) => lowerTick <= tick && tick < upperTick)
      .map(({ liquidity }) => liquidity),
  );

/** Applies logs to a pool's positions, as a program that knows only the first release's events would. */
function replay(ranges: Map<bigint, Range>, logs) {
  for (const { name, args } of logs.map((log) => abi.parseLog(log))) {
    if (name === "PositionCreated") ranges.set(args.id, args.toObject());
    if (name === "LiquidityChanged") ranges.get(args.id).liquidity += (args.added ? 1n : -1n) * args.deltaLiquidity;
    if (name === "PositionRemoved") {
      expect(args.liquidity).to.equal(ranges.get(args.id).liquidity);
      ranges.delete(args.id);
    }
  }
}

/** A seeded history of one pool, with three counts of its active liquidity after each step. */
async function history() {
  const exchange = await loadExchange();
  const { clamm, asBob, alice, key, open, pool } = exchange;
  const random = new Random("together");
  const tokens = async () => (await clamm.getNfts(alice, 200, 0))[0];
  const anyOf = async (isOrder: boolean) =>
    random.pick((await tokens()).filter(({ kind }) => (kind !== BigInt(Kind.Position)) === isOrder));
  const amount = () => random.pick([1n, 2n, 3n]) * SIZE + random.pick([0n, 1n, 7n]);
  const range = () => [random.pick([-40, -20, -10]), random.pick([0, 10, 30])] as const;

  const mint = () => clamm.mintNft(key, depositOf(...range(), amount(), amount()), alice);
  async function place() {
    const xToY = random.flag();
    const tick = Number((await pool()).currentTickIndex);
    return (await placeOrder(exchange, xToY, amount(), tick + random.pick(xToY ? [10, 20] : [0, -10]))).sent;
  }
  async function trade() {
    const xToY = (await pool()).currentTickIndex >= 0n;
    return asBob.swap(key, xToY, 5n * amount(), random.flag(), noLimit(xToY));
  }
  const moves = [
    ...[mint, place, place, place, trade, trade, trade],
    () => open(...range(), LIQUIDITY / 10n + 1n),
    async () => clamm.reinvestNft((await anyOf(false)).id, depositOf(...range(), amount(), amount()), alice),
    async () => {
      const { id, liquidity } = await anyOf(false);
      return clamm.withdrawNft(id, liquidity / 2n, 0n, 0n, alice);
    },
    async () => ((await anyOf(true)) ? clamm.closeOrder((await anyOf(true)).id, 0n, 0n, alice) : place()),
  ];

  const replayed = new Map<bigint, Range>();
  const counts = [];
  const opening = [() => open(-5_000, 5_000), mint, place, place, place];
  for (const move of [...opening, ...Array.from({ length: STEPS }, () => random.pick(moves))]) {
    const { logs } = await (await move()).wait();
    replay(
      replayed,
      logs.filter(({ address }) => address === clamm.target),
    );
    const { liquidity, currentTickIndex } = await pool();
    const listed = (await clamm.getAllPositions(alice)).map(({ lowerTickIndex, upperTickIndex, liquidity }) => ({
      lowerTick: lowerTickIndex,
      upperTick: upperTickIndex,
      liquidity,
    }));
    const held = [...listed, ...(await tokens()).filter(({ filled }) => !filled)];
    counts.push([liquidity, activeAt(currentTickIndex, held), activeAt(currentTickIndex, [...replayed.values()])]);
  }
  return { ...exchange, counts, nfts: await tokens() };
}

describe("A pool with listed positions, tokens and orders", () => {
  it("has the active liquidity that they add up to, and that the released events rebuild [I5, I35]", async () => {
    const { counts, nfts } = await loadFixture(history);
    expect(counts).to.deep.equal(counts.map(([liquidity]) => [liquidity, liquidity, liquidity]));
    const states = new Set(nfts.map(({ kind, filled }) => `${Kind[Number(kind)]}${filled ? ", filled" : ""}`));
    expect([...states]).to.have.members(["Position", "SellsX", "SellsY", "SellsX, filled", "SellsY, filled"]);
  });

  it("pays each what it showed, in any order of leaving, and keeps only dust and no tick [I1, I2, I32]", async () => {
    const { clamm, asAdmin, alice, key, X, Y, nfts } = await loadFixture(history);
    const exits: (() => Promise<unknown>)[] = nfts.map((nft) => () => {
      const isOrder = nft.kind !== BigInt(Kind.Position);
      const sent = isOrder ? clamm.closeOrder(nft.id, 0n, 0n, alice) : clamm.withdrawNft(nft.id, ALL, 0n, 0n, alice);
      const [x, y] = worthOf(nft);
      return expectMoves(sent, alice, [
        [X, x],
        [Y, y],
      ]);
    });
    for (let left = await clamm.getUserPositionAmount(alice); left > 0n; left--)
      exits.push(() => clamm.removePosition(0));
    exits.push(() => asAdmin.withdrawProtocolFee(key));

    const traded = await takeSnapshot();
    for (const seed of ["first", "second", "third"]) {
      await traded.restore();
      for (const leave of new Random(seed).shuffled(exits)) await leave();
      expect(await clamm.getTickmap(key, -MAX_TICK, MAX_TICK, false)).to.deep.equal([]);
      // A deposit, a withdrawal, a payment of fees and a step of a swap each round by less than a wei.
      for (const token of [X, Y]) expect(await token.balanceOf(clamm)).to.be.at.most(4 * STEPS);
    }
  });
});
