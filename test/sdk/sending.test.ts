import { expect } from "chai";
import { parseEther, Wallet } from "ethers";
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

  it("does not reach the node names its nonce, and is not sent again", async () => {
    let sends = 0;
    const failing = wrap(({ method, response }) => method === SEND && ++sends && response.writeHead(502).end());
    await rejects(failing, "NodeFailed", `with nonce ${await wallet.getNonce()} seems not to have reached the node`);
    expect([sends, await wrapped()]).to.deep.equal([1, 0n]);
  });

  it("can no longer be followed names its hash, and not the URL", async () => {
    let hash: string;
    const { message } = await rejects(
      wrap(async ({ method, forward, response }) => {
        if (hash) return response.writeHead(403).end();
        if (method !== SEND) return;
        const answer = await forward();
        response.end(answer, () => (hash = JSON.parse(answer).result));
      }),
      "NodeFailed",
    );
    expect(message).to.include(`Transaction ${hash} could not be followed`).and.not.include("secret");
  });

  it("is dropped gives up after a minute", async () => {
    const dropped = wrapUnmined(() => anvil.provider.send("anvil_dropAllTransactions", []).then(() => skip(60)));
    await rejects(dropped, "NodeFailed", "has been dropped by the node");
  });

  it("is never mined gives up after twenty minutes", () =>
    rejects(
      wrapUnmined(() => skip(1_200)),
      "NodeFailed",
      "is not mined after 20 minutes, but may yet be",
    ));

  it("is sped up from a wallet succeeds", async () => {
    expect(`${(await wrapUnmined((hash) => replace(hash, {}))).amountOut}`).to.equal("1 WETH");
  });

  it("is cancelled from a wallet says so", () =>
    rejects(
      wrapUnmined((hash) => replace(hash, { to: wallet, data: "0x" })),
      "NodeFailed",
      "was replaced by another",
    ));
});
