import { expect } from "chai";
import { parseUnits, Wallet } from "ethers";
import * as sdk from "../../sdk";
import { afterThisTest } from "../support/cleanup";
import { WEEK } from "../support/escrow/votes";
import { describeInFullRun } from "../support/full-run";
import { NODE_KEY, useAnvil } from "../support/processes";
import { FIRST_SEED } from "../support/random/runs";
import { relayTo } from "../support/servers";

const PAIR = { base: "ETH", quote: "TICK" };
const RANGE = { ...PAIR, minPrice: "99", maxPrice: "101" };
const WEATHER = { delay: 2, lag: 0.3, errors: 0.04, drops: 0.02, limits: 0.02, reorganisations: 0.01, isPublic: true };

describeInFullRun("On a network that lags, errs, drops, limits and reorganises", () => {
  const anvil = useAnvil();

  it("a bin farm is created, filled, listed, voted for and replayed as a sound node has it", async () => {
    const direct = new Wallet(NODE_KEY, anvil.provider);
    const protocol = await sdk.deployProtocol(direct);
    const truth = await sdk.connectExchange(direct, protocol, { onWarning() {} });
    await sdk.createBinPool(truth, { ...PAIR, price: "100" });
    await sdk.openBinPosition(truth, { ...RANGE, amounts: { ETH: "1" } });
    await sdk.lock(truth, { amount: "1000", duration: "1 year" });
    await sdk.fundBudget(truth, { token: "TICK", perWeek: "7", weeks: 6, start: "next" });
    await anvil.provider.send("evm_increaseTime", [WEEK]);
    await sdk.cancelBudget(truth, { token: "TICK" });
    await anvil.provider.send("anvil_mine", [3]);

    const relay = await relayTo(anvil.url, { seed: FIRST_SEED });
    const provider = await sdk.connectNode(relay.url);
    afterThisTest(() => provider.destroy());
    const exchange = await sdk.connectExchange(new Wallet(NODE_KEY, provider), protocol, { onWarning() {} });
    Object.assign(relay.conditions, WEATHER);
    const { farm } = await sdk.createFarm(exchange, RANGE);
    expect(await sdk.createFarm(exchange, RANGE)).to.include({ isNew: false });
    const bought = await sdk.depositToFarm(exchange, { farm, amounts: { ETH: "1" } });
    await sdk.setGaugeListed(exchange, { farm });
    const { used } = await sdk.voteForGauges(exchange, { votes: [{ farm, share: "50%" }] });
    const sold = await sdk.withdrawFromFarm(exchange, { farm, portion: "25%", unwrap: true });

    const [{ units }] = await sdk.listFarmHoldings(exchange);
    expect(units).to.equal(bought.units - sold.units);
    const [{ ownVotes, emissions }] = (await sdk.listGauges(exchange)).gauges;
    expect([ownVotes, `${emissions[0].amount}`]).to.deep.equal([used, "7 TICK"]);
    const history = await sdk.replayLogs(exchange);
    expect(history).to.deep.equal(await sdk.replayLogs(truth, { block: history.block }));
    expect(history.binFarms[0].supply).to.equal(await protocol.binFarms.totalSupply(farm.id));
    expect([history.votes[0].votes, history.offers[0].cancellations.length]).to.deep.equal([parseUnits(used), 1]);
    expect(Math.min(relay.met.lag, relay.met.errors)).to.be.above(0);
  });
});
