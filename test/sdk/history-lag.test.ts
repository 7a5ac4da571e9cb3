import { mine, takeSnapshot, time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { timelineOf } from "../../sdk/rpc/timeline";
import { rejects } from "../support/sdk/refusals";
import { ETH_USDC, loadMarkets, spyProvider, type World } from "../support/sdk/world";

const BINS = { base: "FINE", quote: "DAI" };
const sell = ({ asBob }: World, tokenIn: string, tokenOut: string) =>
  sdk.swap(asBob, { tokenIn, tokenOut, amountIn: "1", maxHops: 1 });

/** Each leaves logs on which no later one depends. Alice has the first position of each kind. */
const LAST_ACTS: Record<string, (world: World) => Promise<unknown>> = {
  "a swap in a range pool": (world) => sell(world, "ETH", "USDC"),
  "a swap in a bin pool": (world) => sell(world, "DAI", "FINE"),
  "a new pool": ({ asBob }) => sdk.createRangePool(asBob, { base: "ETH", quote: "DAI", price: "3000" }),
  "a newcomer's range position, far from the price": ({ asBob }) =>
    sdk.openRangePosition(asBob, { ...ETH_USDC, minPrice: "10", maxPrice: "20", amounts: { USDC: "1" } }),
  "a closed range position": ({ asAlice }) => sdk.closeRangePosition(asAlice, { id: 1n }),
  "a range position's transfer": ({ asAlice, bob }) => sdk.transferRangePosition(asAlice, { id: 1n, recipient: bob }),
  "a newcomer's bin position": ({ asBob }) =>
    sdk.openBinPosition(asBob, { ...BINS, minPrice: "1.5", maxPrice: "1.6", amounts: { DAI: "10" } }),
  "a closed bin position": ({ asAlice }) => sdk.closeBinPosition(asAlice, { id: 1n }),
  "a bin position's transfer": ({ asAlice, bob }) => sdk.transferBinPosition(asAlice, { id: 1n, recipient: bob }),
};

/** An exchange whose first `times` requests for logs reach a node that has only the blocks up to `head`. */
function withLogsUpTo({ as }: World, head: number, times: number) {
  return as(
    spyProvider(async (method, _, pass) => {
      if (method !== "eth_getLogs" || times-- <= 0) return pass();
      return ((await pass()) as { blockNumber: string }[]).filter(({ blockNumber }) => Number(blockNumber) <= head);
    }),
  );
}

describe("replayLogs, among nodes that disagree,", () => {
  for (const [what, act] of Object.entries(LAST_ACTS)) {
    it(`asks again if the first node to answer lacks ${what}`, async () => {
      const world = await loadMarkets();
      const head = await time.latestBlock();
      await act(world);
      const truth = await sdk.replayLogs(world.asAlice);
      expect({ ...(await sdk.replayLogs(world.asAlice, { block: head })), block: truth.block }).to.not.deep.equal(
        truth,
      );
      expect(await sdk.replayLogs(await withLogsUpTo(world, head, 1))).to.deep.equal(truth);
    });
  }

  it("gives no history if the logs stay behind", async () => {
    const world = await loadMarkets();
    const head = await time.latestBlock();
    await sell(world, "ETH", "USDC");
    const replay = sdk.replayLogs(await withLogsUpTo(world, head, Infinity));
    await rejects(
      replay,
      "IncompleteHistory",
      `up to block ${await time.latestBlock()} disagree with the chain about pool`,
    );
  });

  it("gives the new branch's history if its block is replaced just after the logs are read", async () => {
    const world = await loadMarkets();
    let fork = await takeSnapshot();
    await sell(world, "ETH", "USDC");
    const node = spyProvider(async (method, _, pass) => {
      const answer = await pass();
      if (method !== "eth_getLogs" || !fork) return answer;
      await fork.restore();
      fork = undefined;
      await sdk.transferBinPosition(world.asAlice, { id: 1n, recipient: world.bob });
      return answer;
    });
    const history = await sdk.replayLogs(await world.as(node));
    expect(history).to.deep.equal(await sdk.replayLogs(world.asAlice));
    expect(history.binPositions[0].owner).to.equal(world.bob.address);
  });

  /** Its calls fail once it has given logs, by when it has `blocks` more blocks. */
  function losingState({ as }: World, blocks: number) {
    let isLost = false;
    const node = spyProvider(async (method, _, pass) => {
      if (method === "eth_call" && isLost) throw new Error("state is not kept");
      if (method === "eth_getLogs") await mine(blocks);
      isLost ||= method === "eth_getLogs";
      return pass();
    });
    timelineOf(node).patience = 1;
    return as(node);
  }

  it("does without the state if the reading has outlasted it, and only then", async () => {
    const world = await loadMarkets();
    const truth = await sdk.replayLogs(world.asAlice);
    expect(await sdk.replayLogs(await losingState(world, 128))).to.deep.equal(truth);
    await rejects(sdk.replayLogs(await losingState(world, 2)), "NodeFailed", "state is not kept");
  });
});

describe("replayLogs, on a long chain,", () => {
  it("starts at the exchange's first block, unless it is given another", async () => {
    const { as } = await loadMarkets();
    const starts = [];
    const node = spyProvider((method, [filter], pass) => {
      if (method === "eth_getLogs") starts.push(Number(filter["fromBlock"]));
      return pass();
    });
    const exchange = await as(node, { firstBlock: 3 });
    await sdk.replayLogs(exchange);
    await sdk.replayLogs(exchange, { fromBlock: 1 });
    expect(starts).to.deep.equal([3, 1]);
  });
});
