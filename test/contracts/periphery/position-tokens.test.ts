import { setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { MaxUint256, ZeroAddress } from "ethers";
import fc from "fast-check";
import { W } from "../../support/bins/curve";
import { depositOf, payoutTo, refuses, span } from "../../support/bins/market";
import { loadPositions } from "../../support/bins/positions";
import { POSITIONS_SLOTS, startBinsAt, wordOf } from "../../support/bins/slots";
import { entry, wordsAt } from "../../support/storage";
import { FAR_FUTURE } from "../../support/exchange";
import { itInFullRun } from "../../support/full-run";
import { releaseTraces } from "../../support/memory";
import { anyDice, pick } from "../../support/random/dice";
import { FIRST_SEED, reportCounts, STEPS } from "../../support/random/runs";

const CALL_GAS = { gasLimit: 16_777_216 };

/** Cuts values into `count` words, so many to each, with zeros after the last. */
const wordsOf = (bits: number, perWord: number, values: (bigint | number)[], count: number) =>
  span(0, count - 1).map((word) => wordOf(bits, values.slice(word * perWord, (word + 1) * perWord)));

/** The list without one of its members, whose place the last has taken. */
const without = <T>(list: T[], member: T) => list.with(list.indexOf(member), list.at(-1)).slice(0, -1);

describe("A token's list of bins", () => {
  /** The pool's ids end at the largest, so that nearly every bit of a neighbour is set. Tick 1 gets the first. */
  async function tokenOf(count: number) {
    const market = await loadPositions();
    const { positions, alice } = market;
    const pool = await market.newPool({ lookback: 1 });
    const firstId = 2 ** 32 - 101;
    await startBinsAt(pool, firstId);
    const { id } = await market.open(1, count, {}, pool, CALL_GAS);

    /** Checks what the token shows, and every word that it could use, and one more. */
    async function expectBins(binIds: number[]) {
      expect((await positions.getPosition(id, CALL_GAS)).bins.map(({ binId }) => binId)).to.deep.equal(binIds);
      expect(await stored()).to.deep.equal([
        BigInt(alice.address) | (1n << 160n) | (BigInt(binIds.length) << 208n),
        BigInt(String(pool.target)) | (wordOf(32, binIds.slice(0, 3)) << 160n),
        ...wordsOf(32, 8, binIds.slice(3), 14),
      ]);
      await releaseTraces();
    }
    const stored = () => wordsAt(positions, entry(id, POSITIONS_SLOTS.positions), 16);
    return { ...market, pool, id, ids: span(firstId, firstId + count - 1), expectBins, stored };
  }

  for (const count of [3, 4, 11, 12, 100]) {
    const declare = count === 100 ? itInFullRun : it;
    declare(`holds ${count}, and leaves no id behind as they go [I2]`, async () => {
      const { id, ids, expectBins, stored, withdrawBins, increase, decrease, close, positions, pool } =
        await tokenOf(count);
      await expectBins(ids);
      await decrease(id, W / 2n);
      await expectBins(ids);

      await withdrawBins(id, [ids[0]]);
      const rest = without(ids, ids[0]);
      await expectBins(rest);
      await increase(id, 1, 2);
      await expectBins([...rest, ids[0]]);
      await withdrawBins(id, [ids[0], ids[1]]);
      await expectBins(without(rest, ids[1]));

      await decrease(id, W);
      await expectBins([]);
      await increase(id, 1, count);
      await expectBins(ids);
      await close(id);
      expect(await stored()).to.deep.equal(Array(16).fill(0n));
      expect((await pool.getShares(positions, id, ids)).shares).to.deep.equal(ids.map(() => 0n));
      await releaseTraces();
    });
  }

  itInFullRun("refuses the 101st, and counts all that a deposit would add [I24]", async () => {
    const { id, ids, expectBins, increase, withdrawBins, open, pool } = await tokenOf(100);
    await refuses(increase(id, 100, 101), "TooManyBins", 101, 100);
    await refuses(open(1, 101, {}, pool), "TooManyBins", 101, 100);
    await withdrawBins(id, [ids[99]]);
    await increase(id, 101, 101);
    await expectBins(ids.with(99, 2 ** 32 - 1));

    const other = await open(-100, -1, {}, undefined, CALL_GAS);
    await refuses(increase(other.id, 0, 99), "TooManyBins", 200, 100);
    await releaseTraces();
  });
});

describe("A position's token", () => {
  it("keeps its bins as it changes hands, and loses its approval even if it goes to its own owner [I3]", async () => {
    const { open, positions, alice, bob, carol } = await loadPositions();
    const { id } = await open(-2, 2);
    const shown = await positions.getPosition(id);
    for (const to of [alice, bob]) {
      await positions.approve(carol, id);
      const sent = positions.connect(carol).transferFrom(alice, to, id);
      await expect(sent).to.emit(positions, "Transfer").withArgs(alice, to, id);
      await expect(sent).not.to.emit(positions, "Approval");
      expect([await positions.ownerOf(id), await positions.getApproved(id)]).to.deep.equal([to.address, ZeroAddress]);
      expect(await positions.getPosition(id)).to.deep.equal(shown);
    }
  });

  it("refuses what any ERC-721 refuses, by the standard's names [I3, I24]", async () => {
    const { open, positions, alice, bob, carol, A } = await loadPositions();
    const { id } = await open(0, 0);
    await refuses(positions.connect(bob).transferFrom(alice, bob, id), "ERC721InsufficientApproval", bob, id);
    await refuses(positions.transferFrom(bob, carol, id), "ERC721IncorrectOwner", bob, id, alice);
    await refuses(positions.connect(bob).approve(bob, id), "ERC721InvalidApprover", bob);
    await refuses(positions["safeTransferFrom(address,address,uint256)"](alice, A, id), "ERC721InvalidReceiver", A);
    await refuses(positions.balanceOf(ZeroAddress), "ERC721InvalidOwner", ZeroAddress);
    await refuses(positions.getPositionIds(ZeroAddress, 1, 0), "ERC721InvalidOwner", ZeroAddress);
    // The second would be the token itself, if it were cut to the width of a cell.
    for (const unknown of [0n, id + 2n ** 48n, MaxUint256]) {
      await refuses(positions.ownerOf(unknown), "ERC721NonexistentToken", unknown);
      await refuses(positions.transferFrom(alice, bob, unknown), "ERC721NonexistentToken", unknown);
      await refuses(positions.transferFrom(ZeroAddress, bob, unknown), "ERC721NonexistentToken", unknown);
    }
  });
});

describe("An owner's list of bin positions", () => {
  it("is paged, and fills a gap with its last token [I24]", async () => {
    const { open, close, positions, alice, bob } = await loadPositions();
    for (let i = 0; i < 5; i++) await open(0, 0);
    const listOf = (owner, size = MaxUint256, offset = 0n) => positions.getPositionIds(owner, size, offset);
    expect([
      await listOf(alice, 2n, 1n),
      await listOf(alice, 9n, 4n),
      await listOf(alice, 9n, MaxUint256),
    ]).to.deep.equal([
      [[2, 3], 5],
      [[5], 5],
      [[], 5],
    ]);

    await positions.transferFrom(alice, alice, 1);
    await positions.transferFrom(alice, bob, 2);
    await close(1n);
    expect([await listOf(alice), await listOf(bob)]).to.deep.equal([
      [[4, 5, 3], 3],
      [[2], 1],
    ]);
    await positions.transferFrom(alice, bob, 5);
    expect(await listOf(alice), "after a token that had filled a gap has left").to.deep.equal([[4, 3], 2]);
    await close(3n);
    await positions.connect(bob).transferFrom(bob, alice, 2);
    expect([await listOf(alice), await listOf(bob)]).to.deep.equal([
      [[4, 2], 2],
      [[5], 1],
    ]);
    await refuses(positions.transferFrom(alice, positions, 4), "InvalidRecipient", positions);
    await refuses(positions.transferFrom(alice, ZeroAddress, 4), "ERC721InvalidReceiver", ZeroAddress);
  });

  itInFullRun(
    "costs its owner at most one fresh word more after 1,000 unwanted tokens, and still pages [I19]",
    async () => {
      const { open, close, positions, pool, alice, bob } = await loadPositions();
      const gift = positions.interface.encodeFunctionData("openPosition", [
        pool.target,
        depositOf(-3, -3),
        alice.address,
        FAR_FUTURE,
      ]);
      const gasOf = async ({ sent }) => Number((await (await sent).wait()).gasUsed);
      /** Five rounds, each of which leaves one token more, meet every cell of a word. */
      async function costsAfter(gifts: number) {
        const oldest = [];
        for (let i = 0; i < 5; i++) oldest.push((await open(1, 1)).id);
        for (let left = gifts; left > 0; left -= 50) {
          await positions.connect(bob).multicall(Array(Math.min(left, 50)).fill(gift));
          await releaseTraces();
        }
        const costs = { opening: [], closing: [] };
        for (const id of oldest) {
          costs.closing.push(await gasOf(await close(id)));
          await open(1, 1);
          costs.opening.push(await gasOf(await open(1, 1)));
        }
        return costs;
      }
      for (let i = 0; i < 5; i++) await open(1, 1);
      const few = await costsAfter(10);
      const many = await costsAfter(1_000);
      for (const action of ["opening", "closing"]) {
        expect(Math.max(...many[action]), action).to.be.at.most(Math.max(...few[action]) + 100);
      }
      // A stranger can choose the cell, and so whether it opens a fresh word: 20,000 in place of 2,900.
      expect(Math.max(...many.opening) - Math.min(...few.opening)).to.be.at.most(17_100 + 100);

      const [page, total] = await positions.getPositionIds(alice, MaxUint256, 0, CALL_GAS);
      const [rest] = await positions.getPositionIds(alice, MaxUint256, page.length);
      expect([page.length, total, new Set([...page, ...rest]).size]).to.deep.equal([1_000, 1_035, 1_035]);
    },
  );
});

describe("Random mints, transfers and burns", () => {
  it("keep every owner's list as plain arrays would, with the largest ids [I3]", async () => {
    const { positions, pool, alice, bob, carol } = await loadPositions();
    const owners = [alice, bob, carol];
    const lists = new Map<unknown, bigint[]>(owners.map((owner) => [owner, []]));
    let lastId = 2n ** 48n - 1n - BigInt(STEPS);
    await setStorageAt(String(positions.target), POSITIONS_SLOTS.lastTokenId, lastId);
    const counts: Record<string, number> = {};
    const note = (what: string) => (counts[what] = (counts[what] ?? 0) + 1);

    for (const [step, { a, b, c, flag }] of fc.sample(anyDice, { seed: FIRST_SEED, numRuns: STEPS }).entries()) {
      const from = pick(owners, a);
      const to = pick(owners, b);
      const id = pick(lists.get(from), c);
      // The lists grow for half of the run, and then shrink.
      const isGrowing = step < STEPS / 2;
      const roll = (a >> 4) % 10;
      let transfer: unknown[];
      let sent;
      if (id === undefined || roll < (isGrowing ? 6 : 1)) {
        sent = positions.openPosition(pool, depositOf(0, flag ? 0 : 3), to, FAR_FUTURE);
        lists.get(to).push(++lastId);
        transfer = [ZeroAddress, to.address, lastId];
        note(lists.get(to).length % 5 === 0 ? "mints into a fresh word" : "mints");
      } else if (roll < 7) {
        sent = positions.connect(from).closePosition(id, payoutTo(from), FAR_FUTURE);
        note(lists.get(from).length % 5 === 0 ? "burns that empty a word" : "burns");
        lists.set(from, without(lists.get(from), id));
        transfer = [from.address, ZeroAddress, id];
      } else {
        sent = positions.connect(from).transferFrom(from, to, id);
        if (from !== to)
          lists
            .set(from, without(lists.get(from), id))
            .get(to)
            .push(id);
        transfer = [from.address, to.address, id];
        note(from === to ? "transfers to the owner" : "transfers");
      }

      const logs = (await (await sent).wait()).logs.filter(({ address }) => address === positions.target);
      const events = logs.map((log) => positions.interface.parseLog(log)).filter(({ name }) => name === "Transfer");
      expect(events.map(({ args }) => args)).to.deep.equal([transfer]);
      for (const owner of new Set([from, to])) {
        const ids = lists.get(owner);
        expect(await positions.getPositionIds(owner, MaxUint256, 0)).to.deep.equal([ids, ids.length]);
        const count = Math.floor(ids.length / 5) + 2;
        const words = await wordsAt(positions, entry(owner.address, POSITIONS_SLOTS.lists), count);
        expect(words).to.deep.equal(wordsOf(48, 5, [ids.length, ...ids], count));
        if (ids.length >= 10) note("lists of three words");
      }
    }

    for (const owner of owners) {
      expect(await positions.balanceOf(owner)).to.equal(lists.get(owner).length);
      for (const id of lists.get(owner)) expect(await positions.ownerOf(id)).to.equal(owner);
    }
    reportCounts(counts, [
      "mints into a fresh word",
      "burns that empty a word",
      "transfers",
      "transfers to the owner",
      "lists of three words",
    ]);
  });
});
