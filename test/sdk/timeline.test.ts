import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { toQuantity } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { nextTimeAfter, readBlock, timelineOf } from "../../sdk/rpc/timeline";
import { rejects } from "../support/sdk/refusals";
import { loadMarkets, spyProvider } from "../support/sdk/world";

const BUY = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" };
const fail = (message: string, code = -32000) => Promise.reject(Object.assign(new Error(message), { code }));

/** A public node which, for as long as `head` gives a number, has no block after that one. */
function stuckAt(head: () => number | undefined) {
  return spyProvider((method, [tag], pass) => {
    if (method.startsWith("hardhat_")) return fail("no such method", -32601);
    const number = method === "eth_getBlockByNumber" ? head() : undefined;
    if (number === undefined) return pass();
    return Number(tag) > number ? null : ethers.provider.send(method, [Number(tag) ? tag : toQuantity(number), false]);
  });
}

describe("The newest block", () => {
  it("is never older than one that has been seen", async () => {
    await mine(3);
    const newest = await time.latestBlock();
    let staleAnswers = 0;
    const provider = stuckAt(() => (staleAnswers-- > 0 ? newest - 2 : undefined));
    await readBlock(provider);
    staleAnswers = 6;
    expect((await readBlock(provider)).number).to.equal(newest);
    expect(staleAnswers).to.be.below(0);
  });

  it("is not waited for beyond the provider's patience", async () => {
    await mine(3);
    let head = undefined;
    const provider = stuckAt(() => head);
    const { number } = await readBlock(provider);
    head = number - 1;
    timelineOf(provider).patience = 0;
    await rejects(readBlock(provider), "NodeFailed", `has still not reached block ${number}`);
  });

  for (const [change, blocksAfter] of [
    ["is now shorter", 0],
    ["is as long again", 2],
    ["has grown past it", 5],
  ] as const) {
    it(`starts a new era on a chain that was reverted and ${change}`, async () => {
      const provider = spyProvider((_, __, pass) => pass());
      const snapshot = await takeSnapshot();
      const { era } = await readBlock(provider);
      await mine(2);
      expect((await readBlock(provider)).era).to.equal(era);
      await snapshot.restore();
      for (let block = 0; block < blocksAfter; block++) await time.increase(100);
      const after = await readBlock(provider);
      expect(after.number).to.equal(await time.latestBlock());
      expect(after.era).not.to.equal(era);
    });
  }

  it("gives way to the clock, unless the node shows a block after it", () => {
    const newest = { number: 7, hash: "", timestamp: 1_000n, era: {} };
    expect(nextTimeAfter(newest, { number: 8, timestamp: 1_012 })).to.equal(1_012n);
    for (const pending of [undefined, { number: 7, timestamp: 1_000 }]) {
      expect(Number(nextTimeAfter(newest, pending))).to.be.closeTo(Date.now() / 1_000, 60);
    }
  });
});

describe("A reading", () => {
  const balancesOf = async (exchange: sdk.Exchange, owner) =>
    (await sdk.listBalances(exchange, { owner, tokens: ["ETH", "USDC"] })).map(String);

  for (const words of ["header not found", "block not found: 0x7", "Resource not found", "noch nicht so weit"]) {
    it(`waits for a node that says "${words}"`, async () => {
      const { as, asBob, bob } = await loadMarkets();
      let failures = 0;
      const exchange = await as(
        spyProvider((method, _, pass) => (method === "eth_call" && failures-- > 0 ? fail(words) : pass())),
      );
      failures = 2;
      expect(await balancesOf(exchange, bob)).to.deep.equal(await balancesOf(asBob, bob));
    });
  }

  for (const takesHashes of [true, false]) {
    it(`starts again if its block is replaced midway, on a node that takes ${takesHashes ? "hashes" : "only numbers"}`, async () => {
      const { as, asBob, bob } = await loadMarkets();
      const snapshot = await takeSnapshot();
      await sdk.swap(asBob, BUY);
      const replace = () => snapshot.restore().then(() => sdk.swap(asBob, { ...BUY, amountIn: "2" }));
      let isArmed = false;
      let replacing: Promise<unknown>;
      const exchange = await as(
        spyProvider(async (method, params, pass) => {
          if (!takesHashes && (params.at(-1) as { blockHash? })?.blockHash) return fail("cannot unmarshal", -32602);
          if (method === "eth_call" && isArmed) replacing ??= replace();
          await replacing;
          return pass();
        }),
      );
      isArmed = true;
      const before = await balancesOf(asBob, bob);
      const during = await balancesOf(exchange, bob);
      expect(during)
        .to.deep.equal(await balancesOf(asBob, bob))
        .and.not.deep.equal(before);
    });
  }

  it("can name its block", async () => {
    const { asBob } = await loadMarkets();
    const { number, hash, date } = await ethers.provider.getBlock("latest");
    expect(await sdk.getBlock(asBob)).to.deep.equal({ number, hash, time: date });
  });

  it("sees a balance that a local node has changed without a block", async () => {
    const { asBob, bob } = await loadMarkets();
    await balancesOf(asBob, bob);
    await ethers.provider.send("hardhat_setBalance", [bob.address, toQuantity(10n ** 18n)]);
    expect((await balancesOf(asBob, bob))[0]).to.equal("1 ETH");
  });
});
