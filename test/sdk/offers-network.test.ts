import { expect } from "chai";
import { Wallet } from "ethers";
import * as sdk from "../../sdk";
import { afterThisTest } from "../support/cleanup";
import { WEEK } from "../support/escrow/votes";
import { NODE_KEY, useAnvil } from "../support/processes";
import { FIRST_SEED } from "../support/random/runs";
import { expectAmounts } from "../support/sdk/offers";
import { relayTo } from "../support/servers";

const farm = { base: "ETH", quote: "TICK" };
const WEATHER = { delay: 2, lag: 0.3, errors: 0.04, drops: 0.02, limits: 0.02, isPublic: true };

describe("On a network that lags, errs, drops and limits", () => {
  const anvil = useAnvil();

  it("offers are funded, listed, claimed and refunded once each", async () => {
    const relay = await relayTo(anvil.url, { seed: FIRST_SEED });
    const provider = await sdk.connectNode(relay.url);
    afterThisTest(() => provider.destroy());
    const wallet = new Wallet(NODE_KEY, provider);
    const exchange = await sdk.connectExchange(wallet, await sdk.deployProtocol(wallet), { onWarning() {} });
    await sdk.createRangePool(exchange, { ...farm, price: "100" });
    await sdk.openRangePosition(exchange, { ...farm, amounts: { ETH: "100" } });

    Object.assign(relay.conditions, WEATHER);
    const terms = { perWeek: "7", weeks: 2, start: "next" } as const;
    await sdk.fundFarm(exchange, { farm, token: "ETH", ...terms });
    await sdk.fundBudget(exchange, { token: "TICK", ...terms });
    const pass = async (weeks: number) => {
      await anvil.provider.send("evm_increaseTime", [weeks * WEEK]);
      await anvil.provider.send("anvil_mine", [3]);
    };
    await pass(1);
    const [{ rewards }] = (await sdk.listFarms(exchange)).farms;
    expect(rewards.map(({ thisWeek }) => `${thisWeek.amount}`)).to.deep.equal(["7 ETH"]);
    await pass(2);
    expectAmounts((await sdk.claimRewards(exchange)).amounts, { ETH: "14" });
    expectAmounts((await sdk.claimRefunds(exchange)).amounts, { TICK: "14" }, 0n);
    expect((await sdk.listRewards(exchange)).dues).to.deep.equal([]);
    expect(Math.min(relay.met.lag, relay.met.errors)).to.be.above(0);
  });
});
