import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import * as sdk from "../../sdk";
import { WEEK } from "../support/escrow/votes";
import { loadFarms } from "../support/sdk/offers";
import { spyProvider } from "../support/sdk/world";

const FINE_DAI = { base: "FINE", quote: "DAI" };

/** Bob's exchange, on a node that at first lacks the block of each call to a function. */
async function laggingAt(world, contract, name: string) {
  const { selector } = contract.interface.getFunction(name);
  const refused = new Set();
  const provider = spyProvider((method, params, pass) => {
    const { data } = (params[0] ?? {}) as { data?: string };
    if (method !== "eth_call" || !data.startsWith(selector) || refused.has(data)) return pass();
    refused.add(data);
    throw Object.assign(new Error("header not found"), { code: -32000 });
  });
  return { exchange: await world.as(await provider.getSigner(world.bob.address)), refused };
}

describe("An action that tries a call first waits for a node that is behind, when it", () => {
  it("withdraws from bins", async () => {
    const world = await loadFarms();
    await world.deposit();
    const options = { farm: world.ids.bins, preview: true } as const;
    const { exchange, refused } = await laggingAt(world, world.binFarms, "withdraw");
    const { amounts } = await sdk.withdrawFromFarm(exchange, options);
    expect(`${amounts}`).to.equal(`${(await sdk.withdrawFromFarm(world.asBob, options)).amounts}`);
    expect(refused.size).to.be.above(0);
  });

  it("creates a bin pool", async () => {
    const world = await loadFarms();
    const create = "create(uint64,uint64,uint16,uint32,address,address,int32,uint8)";
    const { exchange, refused } = await laggingAt(world, world.protocol.factory, create);
    const { pool } = await sdk.createBinPool(exchange, { ...FINE_DAI, price: "1", fee: "0.7%" });
    expect(await world.protocol.factory.isFactoryPool(pool.id)).to.equal(true);
    expect(refused.size).to.be.above(0);
  });

  it("sweeps fees, or claims them", async () => {
    const world = await loadFarms();
    const { distributor } = world.protocol;
    await world.dai.connect(world.bob).transfer(distributor, 10n ** 18n);
    const sweeper = await laggingAt(world, distributor, "sweepCredit");
    expect(`${(await sdk.sweepFees(sweeper.exchange)).recorded}`).to.equal("1 DAI");

    await time.increase(2 * WEEK);
    const claimer = await laggingAt(world, distributor, "claim");
    const { movements } = await sdk.claimLockerFees(claimer.exchange, { tokens: ["DAI"] });
    expect(movements.map(({ units }) => units)).to.deep.equal([10n ** 18n]);
    expect([sweeper.refused.size, claimer.refused.size]).not.to.include(0);
  });
});
