import { expect } from "chai";
import { parseEther, toQuantity, Wallet } from "ethers";
import { NODE_KEY, startAnvil } from "../../bench/sdk/anvil";
import * as sdk from "../../sdk";
import { describeInFullRun } from "../support/full-run";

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
});
