import { expect } from "chai";
import { parseEther, toQuantity, Wallet } from "ethers";
import { NODE_KEY, startAnvil } from "../../bench/sdk/anvil";
import * as sdk from "../../sdk";
import { WEEK, weekOf } from "../support/escrow/votes";
import { describeInFullRun } from "../support/full-run";
import { useAnvil } from "../support/processes";

const amountOf = ({ amount }: { amount: sdk.TokenAmount }) => Number(amount.value);

describeInFullRun("A sandbox", () => {
  for (const [chainId, balance, deposited] of [
    [31_337, "20000", "100"],
    [97, "20000", "0.001"],
  ] as const) {
    it(`on chain ${chainId} puts up ${deposited} of the coin, and lets each token be bought and sold`, async () => {
      const anvil = await startAnvil("--chain-id", `${chainId}`);
      try {
        const provider = await sdk.connectNode(anvil.url);
        const signer = new Wallet(NODE_KEY, provider);
        await provider.send("anvil_setBalance", [signer.address, toQuantity(parseEther(balance))]);
        const record = await (await sdk.prepareDeployment(signer, { sandbox: true, save: () => undefined })).send();
        const exchange = await sdk.connectRecord(signer, record);
        expect(await provider.getBalance(exchange.addresses.clamm)).to.equal(parseEther(deposited));

        for (const token of [sdk.NATIVE, "WETH", "DAI", "WBTC"]) {
          const bought = await sdk.quoteSwap(exchange, { tokenIn: "USDC", tokenOut: token, amountIn: "100" });
          const sold = await sdk.quoteSwap(exchange, { tokenIn: token, tokenOut: "USDC", amountOut: "100" });
          expect(bought.amountOut.units).to.be.within(1n, sold.amountIn.units);
        }
      } finally {
        anvil.stop();
      }
    });
  }

  describe("that is handed to the timelock", () => {
    const anvil = useAnvil();

    it("has a listed farm of each kind that pays the signer, a budget and a bribe, and reads no early logs", async () => {
      const provider = await sdk.connectNode(anvil.url);
      const signer = new Wallet(NODE_KEY, provider);
      const getLogs = provider.getLogs.bind(provider);
      const starts = [];
      provider.getLogs = (filter) => (starts.push(filter["fromBlock"]), getLogs(filter));
      const week = weekOf((await provider.getBlock("latest")).timestamp) + WEEK;
      await provider.send("evm_mine", [week]);

      const options = { sandbox: true, protocol: { handToTimelock: true }, save() {} };
      const record = await (await sdk.prepareDeployment(signer, options)).send();
      expect(Math.min(...starts)).to.equal(record.transactions.binFarms.block - 1);
      const exchange = await sdk.connectRecord(signer, record);
      expect((await sdk.getAdministration(exchange)).farmList.owner).to.equal(record.contracts.timelock.address);

      await provider.send("evm_mine", [week + WEEK]);
      const { budgets, gauges } = await sdk.listGauges(exchange);
      const offers = gauges.map(({ farm, isListed, bribes }) => [farm.pool.engine, isListed, ...bribes.map(amountOf)]);
      expect(offers).to.have.deep.members([
        ["range", true, 100],
        ["bins", true],
      ]);
      expect(budgets.map(amountOf)).to.deep.equal([3_500]);
      // The deployment took some of the week's first minutes.
      const earned = (await sdk.listRewards(exchange)).dues;
      for (const [engine, pot] of Object.entries({ range: 7_000, bins: 70 })) {
        const own = earned.filter(({ farm }) => farm.pool.engine === engine).map(amountOf);
        expect(own.reduce((sum, each) => sum + each)).to.be.within(0.99 * pot, pot);
      }
    });
  });
});
