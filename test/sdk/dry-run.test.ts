import { expect } from "chai";
import { dataLength, toQuantity, Wallet } from "ethers";
import * as sdk from "../../sdk";
import { withHeadroom } from "../../sdk/rpc/gas";
import { afterThisTest } from "../support/cleanup";
import { transactionsOf } from "../support/deployments";
import { NODE_KEY, revertAfterEach, useAnvil } from "../support/processes";
import { rejects } from "../support/sdk/refusals";
import { proxyTo, type Intercepted } from "../support/servers";

const BNB_TESTNET = 97;
const { address: account } = new Wallet(NODE_KEY);
const save = () => {};

describe("A dry run", () => {
  const anvil = useAnvil("--chain-id", `${BNB_TESTNET}`, "--gas-limit", "200000000");
  revertAfterEach(anvil);

  async function behind(meddle: (request: Intercepted) => unknown) {
    const provider = await sdk.connectNode(await proxyTo(anvil.url, meddle));
    afterThisTest(() => provider.destroy());
    return new Wallet(NODE_KEY, provider);
  }

  /** A node whose estimates have so much more for each byte of code stored, and for each new slot. */
  async function charging(more: { byte: number; slot: number }) {
    const estimates: number[] = [];
    const signer = await behind(async ({ id, method, params: [call], forward, response }) => {
      if (method !== "eth_estimateGas") return;
      const answer = await forward();
      let gas = Number(JSON.parse(answer).result);
      if (!gas) return response.end(answer);
      const tracer = { tracer: "prestateTracer", tracerConfig: { diffMode: true } };
      const { pre, post } = await anvil.provider.send("debug_traceCall", [call, "latest", tracer]);
      for (const [address, { code = "0x", storage = {} }] of Object.entries<{ code; storage }>(post)) {
        const fresh = Object.keys(storage).filter((slot) => !Number(pre[address]?.storage?.[slot] ?? 0));
        gas += more.byte * dataLength(code) + more.slot * fresh.length;
      }
      estimates.push(gas);
      response.end(JSON.stringify({ id, result: toQuantity(gas) }));
    });
    return { signer, estimates };
  }

  for (const [what, more, margin] of [
    ["code, as the Amsterdam fork does", { byte: 1_330, slot: 0 }, 1.1],
    ["slots", { byte: 0, slot: 1_000_000 }, 1.6],
  ] as const) {
    it(`follows a node that charges more for ${what}`, async () => {
      const { signer, estimates } = await charging(more);
      const job = await sdk.prepareDeployment(signer, { save, sandbox: true, confirmations: 1 });
      estimates.length = 0;
      const record = await job.send();
      const limits = await Promise.all(
        Object.values(record.transactions).map(
          async ({ hash }) => (await anvil.provider.getTransaction(hash)).gasLimit,
        ),
      );
      // A sandbox's steps are previewed as well, so each is found by the limit that it was sent with.
      const needed = limits
        .map((limit) => Math.max(...estimates.filter((gas) => withHeadroom(BigInt(gas)) === limit)))
        .reduce((sum, gas) => sum + gas);
      expect(Number(job.gas) / needed).to.be.within(0.99, margin);
    });
  }

  it("refuses an account that could pay only at the old prices, in the chain's coin", async () => {
    const plain = new Wallet(NODE_KEY, anvil.provider);
    const { gasCost } = await sdk.prepareDeployment(plain, { save });
    await anvil.provider.send("anvil_setBalance", [account, toQuantity(2n * gasCost.units)]);
    expect(`${(await sdk.prepareDeployment(plain, { save, coinSymbol: "tBNB" })).gasCost}`).to.match(/ tBNB$/);

    const { signer } = await charging({ byte: 1_330, slot: 0 });
    const { sentence, values } = await rejects(sdk.prepareDeployment(signer, { save }), "BalanceTooLow");
    expect(sentence).to.match(/need up to [\d.]+ BNB for gas, but 0x\w+ has [\d.]+ BNB\.$/);
    expect(values.held).to.include({ units: 2n * gasCost.units });
  });

  it("counts a rollup's fee for data, and refuses an account that could pay only for the gas", async () => {
    const signer = new Wallet(NODE_KEY, anvil.provider);
    const plain = await sdk.prepareDeployment(signer, { save });
    // The OP Stack's oracle. This one asks 2^44 wei for each byte of its call: CALLDATASIZE, shifted and returned.
    await anvil.provider.send("anvil_setCode", [`0x42${"0".repeat(37)}f`, "0x36602c1b5f5260205ff3"]);
    const job = await sdk.prepareDeployment(signer, { save });
    expect([plain.dataFee.units, job.gasCost.units]).to.deep.equal([0n, plain.gasCost.units + job.dataFee.units]);

    await anvil.provider.send("anvil_setBalance", [account, toQuantity(job.dataFee.units)]);
    await rejects(sdk.prepareDeployment(signer, { save }), "BalanceTooLow");
    await job.send();
    const sent = await transactionsOf(anvil.provider, account);
    const bytes = sent.reduce((sum, { data }) => sum + dataLength(data), 0);
    expect(Number(job.dataFee.units >> 44n) / bytes).to.be.within(1, 1.05);
  });

  it("names a node's cap on gas before anything is sent", async () => {
    const signer = await behind(async ({ id, method, forward, response }) => {
      if (method !== "eth_estimateGas" || !(Number(JSON.parse(await forward()).result) > 3_000_000)) return;
      response.end(
        JSON.stringify({ id, error: { code: -32000, message: "gas required exceeds allowance (3000000)" } }),
      );
    });
    await rejects(sdk.prepareDeployment(signer, { save }), "OverNodeCap", "allowance (3000000)");
  });

  it("goes through JSON.stringify", async () => {
    const job = await sdk.prepareDeployment(new Wallet(NODE_KEY, anvil.provider), { save });
    expect(JSON.parse(JSON.stringify(job))).to.include({ gas: `${job.gas}`, total: job.total });
  });
});
