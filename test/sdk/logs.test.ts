import { expect } from "chai";
import { toBeHex } from "ethers";
import { readLogRanges } from "../../sdk/rpc/logs";
import { span } from "../support/bins/market";
import { rejects } from "../support/sdk/refusals";

const lengthOf = ({ fromBlock, toBlock }) => toBlock - fromBlock + 1;
const addressesUpTo = (count: number) => span(1, count).map((number) => toBeHex(number, 20));

/**
 * Reads from a node on which every address logs once in each `every`th block, and expects each log once and in order.
 * `refuses` also gets the request's place among those made with it. It gives the filters, by round trip.
 */
async function readFrom(refuses: (filter, place: number) => unknown, { every = 1, isAway = false, ...changes }) {
  const query = {
    fromBlock: 0,
    toBlock: 99,
    blocksPerRequest: 16,
    addresses: addressesUpTo(2),
    topics: [],
    ...changes,
  };
  const logsIn = ({ fromBlock, toBlock }, addresses: string[]) =>
    span(Math.ceil(fromBlock / every), Math.floor(toBlock / every)).flatMap((step) =>
      addresses.map((address) => ({ blockNumber: step * every, transactionIndex: 0, index: -Number(address) })),
    );
  const trips = [];
  let open: unknown[] | undefined;
  async function getLogs(filter) {
    if (!open) trips.push((open = []));
    const place = open.push(filter) - 1;
    await new Promise(setImmediate);
    open = undefined;
    const refusal = refuses(filter, place);
    if (refusal) throw new Error(typeof refusal === "string" ? refusal : "the node's own words");
    return logsIn(filter, filter.address);
  }
  const send = () =>
    isAway ? Promise.reject(new Error("gone")) : Promise.resolve({ number: "0x0", timestamp: "0x0" });

  const logs = [];
  for await (const range of readLogRanges({ getLogs, send } as never, query)) logs.push(...range);
  const expected = logsIn(query, [...query.addresses].reverse());
  expect(JSON.stringify(logs) === JSON.stringify(expected), "each log once, and in order").to.equal(true);
  return trips;
}

describe("readLogRanges", () => {
  it("reads a million blocks in nine round trips, and asks for none twice", async () => {
    const trips = await readFrom(() => false, { toBlock: 999_999, blocksPerRequest: 10_000, every: 5_000 });
    expect([trips.length, trips.flat().length]).to.deep.equal([9, 100]);
  });

  it("keeps to the indexed topics when it asks for less, and starts at 10,000 blocks by default", async () => {
    const event = toBeHex(1, 32);
    const owner = toBeHex(2, 32);
    const query = { toBlock: 19_999, blocksPerRequest: undefined, topics: [event], indexed: [null, owner] };
    const filters = (await readFrom((filter) => lengthOf(filter) > 5_000, { ...query, every: 5_000 })).flat();
    expect(lengthOf(filters[0])).to.equal(10_000);
    for (const { topics } of filters) expect(topics).to.deep.equal([[event], null, owner]);
  });

  it("asks for many addresses in even pages", async () => {
    const trips = await readFrom(() => false, { toBlock: 0, addresses: addressesUpTo(1_001) });
    expect(trips.map((trip) => trip.map(({ address }) => address.length))).to.deep.equal([[334, 334, 333]]);
  });

  const LIMITS: [string, (filter, place: number) => boolean][] = [
    ["5 blocks", (filter) => lengthOf(filter) > 5],
    ["one block", (filter) => lengthOf(filter) > 1],
    ["9 addresses", ({ address }) => address.length > 9],
    ["one address", ({ address }) => address.length > 1],
    ["10 results", (filter) => lengthOf(filter) * filter.address.length > 10],
    ["3 requests together", (_, place) => place >= 3],
    ["all of those", (filter, place) => lengthOf(filter) > 5 || filter.address.length > 9 || place >= 3],
  ];
  for (const [limit, refuses] of LIMITS) {
    it(`gives every log from a node that allows ${limit}, and has at most a tenth of its requests refused`, async () => {
      const trips = await readFrom(refuses, { toBlock: 4_999, every: 7, addresses: addressesUpTo(12) });
      const refused = trips.flatMap((trip) => trip.filter(refuses));
      expect(refused.length).to.be.within(1, trips.flat().length / 10);
    });
  }

  it("keeps its long ranges if only the addresses are too many", async () => {
    const trips = await readFrom(({ address }) => address.length > 9, { toBlock: 95, addresses: addressesUpTo(20) });
    expect(lengthOf(trips.at(-1).at(-1))).to.equal(16);
  });

  it("grows back to its first size after a busy stretch", async () => {
    const trips = await readFrom((filter) => filter.fromBlock < 10 && lengthOf(filter) > 2, { toBlock: 1_999 });
    expect(trips.at(-2).map(lengthOf)).to.deep.equal(Array(12).fill(16));
  });

  it("waits for a node that says it is behind", async () => {
    let refusals = 0;
    const words = "block range extends beyond current head block";
    // It catches up only once it has twice refused the block that it lacks.
    const isBehind = ({ fromBlock, toBlock, address }) => {
      if (toBlock < 99 || refusals >= 2) return false;
      if (fromBlock === 99 && address.length === 1) refusals++;
      return words;
    };
    await readFrom(isBehind, {});
    expect(refusals).to.equal(2);
  });

  it("says at once what to do about history that is pruned", async () => {
    let requests = 0;
    const reading = readFrom(({ fromBlock }) => (requests++, fromBlock < 20), { blocksPerRequest: 10_000 });
    const { message } = await rejects(reading, "NodeFailed");
    expect(message).to.match(/logs of block 0 alone.*own words.*pruned its history, set fromBlock/);
    expect(requests).to.equal(3);
  });

  it("does not blame the block if the node has gone away", async () => {
    const reading = readFrom(() => true, { isAway: true });
    const { sentence } = await rejects(reading, "NodeFailed");
    expect(sentence).to.match(/^The request to the node failed: the node's own words/);
  });
});
