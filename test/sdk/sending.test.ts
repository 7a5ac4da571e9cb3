import { expect } from "chai";
import { keccak256, NonceManager, parseEther, Wallet } from "ethers";
import * as sdk from "../../sdk";
import { NODE_KEY, revertAfterEach, useAnvil } from "../support/processes";
import { rejects } from "../support/sdk/refusals";
import { proxyTo, type Intercepted } from "../support/servers";

const SEND = "eth_sendRawTransaction";

describe("An action whose transaction", () => {
  const anvil = useAnvil();
  const { now } = Date;
  let wallet: Wallet, protocol: sdk.Protocol, provider;
  before(async () => (protocol = await sdk.deployProtocol((wallet = new Wallet(NODE_KEY, anvil.provider)))));
  revertAfterEach(anvil);
  afterEach(async () => {
    Date.now = now;
    provider.destroy();
    await anvil.provider.send("anvil_dropAllTransactions", []);
    await anvil.provider.send("evm_setAutomine", [true]);
  });

  async function wrap(meddle: (request: Intercepted) => unknown) {
    provider = await sdk.connectNode(`${await proxyTo(anvil.url, meddle)}/secret`);
    return sdk.wrapCoin(await sdk.connectExchange(wallet.connect(provider), protocol), { amount: "1" });
  }

  /** Leaves the transaction unmined, and runs `meanwhile` when the SDK first looks for it. */
  async function wrapUnmined(meanwhile: (hash: string) => unknown) {
    await anvil.provider.send("evm_setAutomine", [false]);
    let looks = 0;
    return wrap(
      ({ method, params }) => method === "eth_getTransactionReceipt" && looks++ === 0 && meanwhile(params[0]),
    );
  }

  const wrapped = () => protocol.wrappedNative.balanceOf(wallet);
  const skip = (seconds: number) => (Date.now = () => now() + seconds * 1_000);

  /** Asserts how an action ended, and gives the error. */
  async function endsAs(state: string, action: Promise<unknown>, text: string, code = "NodeFailed") {
    const error = await rejects(action, code, text);
    expect(error.state).to.equal(state);
    return error;
  }

  async function replace(hash: string, changes: object) {
    const { to, data, value, nonce, gasLimit, maxFeePerGas } = await anvil.provider.getTransaction(hash);
    await wallet.sendTransaction({ to, data, value, nonce, gasLimit, gasPrice: 3n * maxFeePerGas, ...changes });
    await anvil.provider.send("evm_mine", []);
  }

  it("reaches the node, but gets no answer, succeeds once", async () => {
    const { receipts } = await wrap(async ({ method, forward, response }) => {
      if (method === SEND && (await forward())) response.writeHead(502).end();
    });
    expect([receipts.length, await wrapped()]).to.deep.equal([1, parseEther("1")]);
  });

  for (const [failing, message] of [
    [SEND, "already known"],
    [SEND, "nonce too low"],
    [SEND, "insufficient funds for gas * price + value"],
    [SEND, "something has gone wrong"],
    ["eth_getTransactionReceipt", "something has gone wrong"],
    ["eth_gasPrice", "Rate limit exceeded for method eth_gasPrice"],
    ["eth_getTransactionByHash", "transaction indexing is in progress"],
  ]) {
    it(`is mined succeeds, though ${failing} says "${message}"`, async () => {
      let failures = 0;
      const { receipts } = await wrap(async ({ method, id, forward, response }) => {
        if (method !== failing || failures++ > 0) return;
        await forward();
        response.end(JSON.stringify({ id, error: { code: -32000, message } }));
      });
      expect([receipts.length, await wrapped()]).to.deep.equal([1, parseEther("1")]);
    });
  }

  it("reaches the node only after an answer in unknown words succeeds", async () => {
    let late: () => Promise<unknown>;
    let looks = 0;
    await wrap(async ({ method, id, forward, response }) => {
      if (method === "eth_getTransactionReceipt" && ++looks === 1) skip(3);
      if (method === "eth_getTransactionReceipt" && looks === 3) await late();
      if (method !== SEND) return;
      late = forward;
      response.end(JSON.stringify({ id, error: { code: -32000, message: "the sequencer is having a moment" } }));
    });
    expect(await wrapped()).to.equal(parseEther("1"));
  });

  it("loses its receipt to a reorganisation is not done", async () => {
    const snapshot = await anvil.provider.send("evm_snapshot", []);
    let hasBeenSeen = false;
    let minutes = 0;
    const lost = wrap(async ({ method, forward, response }) => {
      if (method !== "eth_getTransactionReceipt") return;
      if (hasBeenSeen) return skip(61 * ++minutes);
      const answer = await forward();
      hasBeenSeen = JSON.parse(answer).result !== null;
      if (hasBeenSeen) await anvil.provider.send("evm_revert", [snapshot]);
      response.end(answer);
    });
    await endsAs("pending", lost, "has been dropped by the node");
  });

  for (const [what, message, isAsked, code] of [
    ["a pending block", "pending block is not available", ({ params }) => params[0] === "pending"],
    ["a tip", "Internal error", ({ method }) => method === "eth_maxPriorityFeePerGas"],
    ["a block's hash", "invalid block tag", ({ params }) => params.at(-1)?.blockHash],
    ["a block for an estimate", "too many arguments", ({ method, params }) => /Gas$/.test(method) && params[1], -32602],
  ] as [string, string, (request) => unknown, number?][]) {
    it(`goes through a node that knows nothing of ${what}, with no waiting`, async () => {
      const refuse = ({ id, response }) =>
        response.end(JSON.stringify({ id, error: { code: code ?? -32000, message } }));
      const activity = [];
      const url = await proxyTo(anvil.url, (request) => isAsked(request) && refuse(request));
      provider = await sdk.connectNode(url, { onActivity: (line) => activity.push(line) });
      await sdk.wrapCoin(await sdk.connectExchange(wallet.connect(provider), protocol), { amount: "1" });
      expect([await wrapped(), activity.filter((line) => /again/.test(line))]).to.deep.equal([parseEther("1"), []]);
    });
  }

  it("is like another signer's of the same account takes a nonce of its own", async () => {
    provider = await sdk.connectNode(anvil.url);
    const exchanges = await Promise.all([0, 1].map(() => sdk.connectExchange(wallet.connect(provider), protocol)));
    await Promise.all(exchanges.map((exchange) => sdk.wrapCoin(exchange, { amount: "1" })));
    expect(await wrapped()).to.equal(parseEther("2"));
  });

  it("comes from a NonceManager whose count is stale succeeds, and mends the count", async () => {
    provider = await sdk.connectNode(anvil.url);
    const manager = new NonceManager(wallet.connect(provider));
    const exchange = await sdk.connectExchange(manager, protocol);
    await sdk.wrapCoin(exchange, { amount: "1" });
    await (await wallet.sendTransaction({ to: wallet })).wait();
    await sdk.wrapCoin(exchange, { amount: "1" });
    expect([await wrapped(), await manager.getNonce("pending")]).to.deep.equal([
      parseEther("2"),
      await wallet.getNonce(),
    ]);
  });

  it("does not reach the node is pending under its nonce and its hash, and is not sent again", async () => {
    const signed = [];
    const failing = wrap(({ method, params, response }) => {
      if (method === SEND && signed.push(params[0])) response.writeHead(502).end();
      if (method === "eth_getTransactionReceipt") skip(10);
    });
    const text = `with nonce ${await wallet.getNonce()} seems not to have reached the node`;
    const { hash } = await endsAs("pending", failing, text);
    expect([signed.map(keccak256), await wrapped()]).to.deep.equal([[hash], 0n]);
  });

  for (const [message, code, text] of [
    ["insufficient funds for gas * price + value", "BalanceTooLow", "too little of the native coin"],
    ["tx fee (1.20 ether) exceeds the configured cap (1.00 ether)", "OverNodeCap", "the node's cap on fees"],
    ["exceeds block gas limit", "OverNodeCap", "more gas than the node's cap"],
  ]) {
    it(`is refused with "${message}" has no state, since it was never taken`, async () => {
      const refused = wrap(
        ({ method, id, response }) =>
          method === SEND && response.end(JSON.stringify({ id, error: { code: -32000, message } })),
      );
      expect((await rejects(refused, code, text)).state).to.equal(undefined);
    });
  }

  it("can no longer be followed is pending under its hash, and does not name the URL", async () => {
    let hash: string;
    const lost = wrap(async ({ method, forward, response }) => {
      if (hash) return skip(60) && response.writeHead(403).end();
      if (method !== SEND) return;
      const answer = await forward();
      response.end(answer, () => (hash = JSON.parse(answer).result));
    });
    const error = await endsAs("pending", lost, "could not be followed");
    expect(error.hash).to.equal(hash);
    expect(error.message).to.include(`Transaction ${hash} could not be followed`).and.not.include("secret");
  });

  it("is dropped gives up after a minute", async () => {
    await anvil.provider.send("evm_setAutomine", [false]);
    let looks = 0;
    const drop = () => anvil.provider.send("anvil_dropAllTransactions", []).then(() => skip(60 * ++looks));
    const dropped = wrap(({ method }) => method === "eth_getTransactionReceipt" && drop());
    await endsAs("pending", dropped, "has been dropped by the node");
  });

  it("is never mined gives up after twenty minutes", () =>
    endsAs(
      "pending",
      wrapUnmined(() => skip(1_200)),
      "is not mined after 20 minutes, but may yet be",
    ));

  it("is waiting holds no preview up", async () => {
    let previewed;
    await anvil.provider.send("evm_setAutomine", [false]);
    provider = await sdk.connectNode(anvil.url);
    const exchange = await sdk.connectExchange(wallet.connect(provider), protocol);
    const sent = sdk.wrapCoin(exchange, { amount: "1" });
    while (!previewed || (await wallet.getNonce("pending")) === (await wallet.getNonce())) {
      previewed = await sdk.wrapCoin(exchange, { amount: "2", preview: true });
    }
    await anvil.provider.send("evm_mine", []);
    expect([previewed, await sent].map(({ amountOut }) => amountOut.value)).to.deep.equal(["2", "1"]);
  });

  it("is sped up from a wallet succeeds", async () => {
    expect(`${(await wrapUnmined((hash) => replace(hash, {}))).amountOut}`).to.equal("1 WETH");
  });

  it("is cancelled from a wallet says so", async () => {
    let first: string;
    const cancelled = wrapUnmined((hash) => replace((first = hash), { to: wallet, data: "0x", value: 0n }));
    expect((await endsAs("cancelled", cancelled, "was replaced by another")).hash).to.equal(first);
  });

  it("is replaced by the same call with more coin says so", async () => {
    const replaced = wrapUnmined((hash) => replace(hash, { value: parseEther("50") }));
    const { replacedBy } = await endsAs("replaced", replaced, "was replaced by another");
    expect((await anvil.provider.getTransaction(replacedBy)).value).to.equal(parseEther("50"));
    expect(await wrapped()).to.equal(parseEther("50"));
  });

  it("reverts says so, with its hash and what it cost", async () => {
    const before = await anvil.provider.getBalance(wallet);
    const reverted = wrapUnmined(async () => {
      await anvil.provider.send("anvil_setCode", [protocol.wrappedNative.target, "0x5f5ffd"]);
      await anvil.provider.send("evm_mine", []);
    });
    const { hash, outcome } = await endsAs("reverted", reverted, "failed with no reason given", "Reverted");
    expect((await anvil.provider.getTransactionReceipt(hash)).status).to.equal(0);
    expect(outcome.gasCost).to.equal(before - (await anvil.provider.getBalance(wallet)));
  });
});
