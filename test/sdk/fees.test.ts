import { expect } from "chai";
import { concat, parseEther, parseUnits, toBeHex, toQuantity, Wallet } from "ethers";
import * as sdk from "../../sdk";
import { reprice } from "../../sdk/rpc/repricing";
import { afterThisTest } from "../support/cleanup";
import { NODE_KEY, revertAfterEach, useAnvil } from "../support/processes";
import { rejects } from "../support/sdk/refusals";
import { proxyTo, serve, type Intercepted } from "../support/servers";

const GWEI = parseUnits("1", "gwei");
const OP_ORACLE = "0x420000000000000000000000000000000000000F";
const reply = ({ id, response }: Intercepted, answer: object) => response.end(JSON.stringify({ id, ...answer }));

describe("Prices of gas", () => {
  const anvil = useAnvil();
  let protocol: sdk.Protocol;
  before(async () => (protocol = await sdk.deployProtocol(new Wallet(NODE_KEY, anvil.provider))));
  revertAfterEach(anvil);

  async function behind(meddle: (request: Intercepted) => unknown) {
    const provider = await sdk.connectNode(await proxyTo(anvil.url, meddle));
    afterThisTest(() => provider.destroy());
    return new Wallet(NODE_KEY, provider);
  }

  it("come from no other host on Polygon", async () => {
    const { provider } = await behind(
      (request) => request.method === "eth_chainId" && reply(request, { result: "0x89" }),
    );
    const { name, plugins } = await provider.getNetwork();
    expect([name, plugins.filter((plugin) => "url" in plugin)]).to.deep.equal(["matic", []]);
  });

  it("have no made-up tip where the node offers none", async () => {
    const { baseFeePerGas } = await anvil.provider.getBlock("latest");
    const wallet = await behind((request) => {
      if (request.method === "eth_gasPrice") reply(request, { result: toQuantity(baseFeePerGas + 7n) });
      if (request.method !== "eth_maxPriorityFeePerGas") return;
      reply(request, { error: { code: -32601, message: "the method is not available" } });
    });
    const { receipts } = await sdk.wrapCoin(await sdk.connectExchange(wallet, protocol), { amount: "1" });
    expect((await anvil.provider.getTransaction(receipts[0].hash)).maxPriorityFeePerGas).to.equal(7n);
  });

  it("are a program's own, if it has replaced getFeeData", async () => {
    const wallet = await behind(() => {});
    Object.assign(wallet.provider, {
      getFeeData: async () => ({ gasPrice: 9n * GWEI, maxFeePerGas: 9n * GWEI, maxPriorityFeePerGas: 3n }),
    });
    const { receipts } = await sdk.wrapCoin(await sdk.connectExchange(wallet, protocol), { amount: "1" });
    const { maxFeePerGas, maxPriorityFeePerGas } = await anvil.provider.getTransaction(receipts[0].hash);
    expect([maxFeePerGas, maxPriorityFeePerGas]).to.deep.equal([9n * GWEI, 3n]);
  });

  for (const [fork, fields, extraFor] of [
    ["a data fee", { l1Fee: "0x64" }, () => 100n],
    [
      "Isthmus's operator fee",
      { l1Fee: "0x64", operatorFeeScalar: toQuantity(3_000_000), operatorFeeConstant: "0x5" },
      (gas: bigint) => 105n + 3n * gas,
    ],
    ["Jovian's", { operatorFeeScalar: "0x2", daFootprintGasScalar: "0x190" }, (gas: bigint) => 200n * gas],
  ] as const) {
    it(`count what a rollup's receipt adds: ${fork}`, async () => {
      const wallet = await behind(async (request) => {
        if (request.method !== "eth_getTransactionReceipt") return;
        const { result } = JSON.parse(await request.forward());
        reply(request, { result: result && { ...result, ...fields } });
      });
      const { gasCost, receipts } = await sdk.wrapCoin(await sdk.connectExchange(wallet, protocol), { amount: "1" });
      expect(gasCost).to.equal(receipts[0].fee + extraFor(receipts[0].gasUsed));
    });
  }

  it("count a rollup's data fee in a preview, and against the balance", async () => {
    const exchange = await sdk.connectExchange(await behind(() => {}), protocol);
    const preview = () => sdk.wrapCoin(exchange, { amount: "1", preview: true });
    const { gasCost } = await preview();
    // An oracle that answers every call with one number.
    const fee = parseEther("0.5");
    await anvil.provider.send("anvil_setCode", [OP_ORACLE, concat(["0x7f", toBeHex(fee, 32), "0x5f5260205ff3"])]);
    expect((await preview()).gasCost).to.equal(gasCost + fee);
    await anvil.provider.send("anvil_setBalance", [exchange.account, toQuantity(parseEther("1.4"))]);
    await rejects(preview(), "BalanceTooLow", "for gas");
  });

  it("are raised for a waiting transaction whose tip is too low, and for no other", async () => {
    let tip = GWEI;
    const wallet = await behind(
      (request) => request.method === "eth_maxPriorityFeePerGas" && reply(request, { result: toQuantity(tip) }),
    );
    await anvil.provider.send("evm_setAutomine", [false]);
    afterThisTest(() => anvil.provider.send("evm_setAutomine", [true]));
    const { hash, nonce } = await wallet.sendTransaction({
      to: wallet,
      maxFeePerGas: 80n * GWEI,
      maxPriorityFeePerGas: tip,
    });
    const attempt = { from: wallet.address, nonce, hash, afterBlock: 0, digests: [] };
    expect(await reprice(wallet, attempt)).to.equal(undefined);
    tip = 5n * GWEI;
    const second = await anvil.provider.getTransaction(await reprice(wallet, attempt));
    expect([second.nonce, second.maxPriorityFeePerGas]).to.deep.equal([nonce, tip]);
    await anvil.provider.send("evm_mine", []);
  });
});

describe("A node that asks to be left alone", () => {
  async function limitedFor(retryAfter: string) {
    const times = [];
    const url = await serve((body, response) => {
      const { id, method } = JSON.parse(body);
      if (method !== "eth_chainId" && times.push(Date.now()) === 1) {
        return response.writeHead(429, { "retry-after": retryAfter }).end();
      }
      response.end(JSON.stringify({ id, result: "0x1" }));
    });
    const provider = await sdk.connectNode(url);
    afterThisTest(() => provider.destroy());
    return { times, read: () => provider.getBlockNumber() };
  }

  it("is, for the seconds of its Retry-After", async () => {
    const { times, read } = await limitedFor("1");
    await read();
    expect(times[1] - times[0]).to.be.at.least(990);
  });

  it("fails at once if that is beyond the provider's patience", async () => {
    const { times, read } = await limitedFor(new Date(Date.now() + 3_600_000).toUTCString());
    await expect(read()).to.be.rejectedWith("429");
    expect(times).to.have.lengthOf(1);
  });
});
