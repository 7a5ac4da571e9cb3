import { expect } from "chai";
import * as sdk from "../../sdk";
import { readPoolList } from "../../sdk/client/pool-list";
import { surveyOf } from "../../sdk/pools/survey";
import { byAddress, E18 } from "../support/exchange";
import { loadMarkets, openView } from "../support/sdk/world";

const CREATE = "createPermissioned(uint64,uint64,uint16,uint32,address,address,int32,uint8,address,bool,bool)";

/** Beside the usual three: a range pool of many ticks, an empty one of each engine, and one whose fees were set. */
async function loadVariety() {
  const world = await loadMarkets();
  const { asAlice, alice, protocol, dai, usdc } = world;
  const pair = { base: "DAI", quote: "USDC" };
  for (const [minPrice, maxPrice] of [
    ["0.999", "1.001"],
    ["0.5", "0.99"],
    ["1.01", "40"],
  ]) {
    const amounts = Number(maxPrice) < 1 ? { USDC: "100" } : { DAI: "100" };
    await sdk.openRangePosition(asAlice, { ...pair, minPrice, maxPrice, amounts });
  }
  const empty = [
    await sdk.createRangePool(asAlice, { base: "FINE", quote: "USDC", price: "2" }),
    await sdk.createBinPool(asAlice, { base: "FINE", quote: "USDC", price: "2" }),
  ];
  const [tokenA, tokenB] = [dai.target, usdc.target].sort(byAddress);
  const settings = [0, 0, 10, 3_600, tokenA, tokenB, -3, 1, alice, false, true] as const;
  const address = await protocol.factory[CREATE].staticCall(...settings);
  await protocol.factory[CREATE](...settings);
  await sdk.connectBinPool(address, alice).setFee(E18 / 100n, E18 / 50n);
  await sdk.openBinPosition(asAlice, { ...pair, minPrice: "0.995", maxPrice: "1.005", amounts: { DAI: "100" } });
  return { ...world, empty: empty.map(({ pool }) => pool.id) };
}

describe("A survey, as the SDK reads it,", () => {
  it("gives what the pools' own views give at each depth, and nothing of an empty pool", async () => {
    const { as, bob, empty } = await loadVariety();
    for (const depth of [1, 2, 3, 500]) {
      const exchange = await as(bob);
      const view = await openView(exchange);
      const survey = await surveyOf(view);
      const listed = await readPoolList(view);
      await survey.tryToRead(listed, depth);
      const { pools } = await sdk.readSnapshot(exchange, { depth });
      expect(pools).to.have.lengthOf(6);
      expect(survey.snapshotsOf(listed)).to.deep.equal(pools.filter(({ id }) => !empty.includes(id)));
    }
  });
});
