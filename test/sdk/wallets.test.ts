import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { parseEther, toQuantity, VoidSigner } from "ethers";
import { ethers } from "hardhat";
import * as sdk from "../../sdk";
import { itInFullRun } from "../support/full-run";
import { rejects } from "../support/sdk/refusals";
import { walletOf } from "../support/sdk/wallets";
import { loadMarkets, loadWorld } from "../support/sdk/world";

const SEND = "eth_sendTransaction";
const BUY = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" };

describe("A wallet's refusal", () => {
  for (const refusal of [
    { code: 4001, message: "User rejected the request." },
    { code: 5000, message: "User rejected." },
    { code: -32000, message: "User rejected transaction" },
    { code: -32603, message: "Signature request was cancelled by the user" },
    { message: "Transaction was rejected" },
    { code: 1, message: "Abgelehnt" },
  ]) {
    it(`is taken as one after a single prompt: ${refusal.message}`, async () => {
      const { as, alice } = await loadWorld();
      const prompts = [];
      const wallet = await walletOf(alice.address, (method) => {
        if (/^eth_(sign|send)/.test(method) && prompts.push(method)) throw Object.assign(new Error(), refusal);
      });
      const exchange = await as(wallet);
      await rejects(sdk.lock(exchange, { amount: "1", duration: "1 year" }), "Declined");
      await rejects(sdk.wrapCoin(exchange, { amount: "1" }), "Declined");
      expect(prompts).to.deep.equal(["eth_signTypedData_v4", SEND]);
    });
  }

  it("is not what a failure after sending is called", async () => {
    const { as, alice, protocol } = await loadWorld();
    const wallet = await walletOf(alice.address, async (method, params) => {
      if (method === "eth_getTransactionByHash") throw new Error("No such thing");
      if (method === SEND && (await ethers.provider.send(method, params))) throw new Error("Etwas ging schief");
    });
    await sdk.wrapCoin(await as(wallet), { amount: "1" });
    expect(await protocol.wrappedNative.balanceOf(alice)).to.equal(parseEther("1"));
  });

  it("is not what a node's failure behind the wallet is called", async () => {
    const { as, alice } = await loadWorld();
    const wallet = await walletOf(alice.address, (method) => {
      if (method === SEND) throw Object.assign(new Error("transaction underpriced"), { code: -32000 });
    });
    await rejects(sdk.wrapCoin(await as(wallet), { amount: "1" }), "NodeFailed", "underpriced");
  });
});

describe("A wallet that chooses its own nonce", () => {
  /** It had a transaction waiting that the node did not know of, and shows each of its own only at the second look. */
  function renumbering(user) {
    const looked = new Set();
    return walletOf(user.address, async (method, [first]) => {
      if (method === "eth_getTransactionReceipt" && !looked.has(first) && looked.add(first)) throw new Error("Busy");
      if (method !== SEND) return undefined;
      await user.sendTransaction({ to: ethers.ZeroAddress, value: 1n });
      return ethers.provider.send(SEND, [{ ...first, nonce: toQuantity(await user.getNonce()) }]);
    });
  }

  it("is followed by that one in an action", async () => {
    const { as, alice, protocol } = await loadWorld();
    await sdk.wrapCoin(await as(await renumbering(alice)), { amount: "1" });
    expect(await protocol.wrappedNative.balanceOf(alice)).to.equal(parseEther("1"));
  });

  itInFullRun("is followed by that one in a deployment, whose record has it", async () => {
    const { carol } = await loadWorld();
    const job = await sdk.prepareDeployment(await renumbering(carol), { save() {} });
    const steps = Object.values((await job.send()).transactions);
    const mined = await Promise.all(steps.map(({ hash }) => ethers.provider.getTransaction(hash)));
    expect(steps.map(({ nonce }) => nonce)).to.deep.equal(mined.map(({ nonce }) => nonce));
    expect(await carol.getNonce()).to.equal(2 * job.total);
  });
});

describe("A wallet that changes a call", () => {
  async function changing(change: (request) => object) {
    const world = await loadMarkets();
    const wallet = await walletOf(world.bob.address, (method, [request]) =>
      method === SEND ? ethers.provider.send(SEND, [{ ...request, ...change(request) }]) : undefined,
    );
    return { ...world, exchange: await world.as(wallet) };
  }

  for (const [part, change] of Object.entries({
    value: () => ({ value: toQuantity(parseEther("50")) }),
    target: () => ({ to: ethers.ZeroAddress }),
  })) {
    it(`has replaced it if the ${part} differs`, async () => {
      const wrapped = sdk.wrapCoin((await changing(change)).exchange, { amount: "1" });
      expect((await rejects(wrapped, "NodeFailed", "in place of the call")).state).to.equal("replaced");
    });
  }

  itInFullRun("may tag each step of a deployment, but not send another call for one", async () => {
    const { carol, protocol } = await loadWorld();
    const deposit = { to: protocol.wrappedNative.target, data: "0xd0e30db0", value: "0x1" };
    let calls = 0;
    const wallet = await walletOf(carol.address, (method, [request]) => {
      if (method !== SEND) return undefined;
      const change = request.to && ++calls === 2 ? deposit : { data: `${request.data}8021` };
      return ethers.provider.send(SEND, [{ ...request, ...change }]);
    });
    let record: sdk.DeploymentRecord;
    const deploy = async () =>
      (await sdk.prepareDeployment(wallet, { record, save: (each) => void (record = each) })).send();
    expect((await rejects(deploy(), "NodeFailed", "in place of the step")).state).to.equal("replaced");
    const { transactions } = await deploy();
    expect(await carol.getNonce()).to.equal(Object.keys(transactions).length + 1);
  });

  it("may add a tag to its data, and raise an approval", async () => {
    const { exchange, usdc, bob, protocol } = await changing(({ data }) => ({
      data: data.startsWith("0x095ea7b3") ? data.slice(0, -64) + "f".repeat(64) : `${data}8021`,
    }));
    const { amountIn } = await sdk.swap(exchange, { tokenIn: "USDC", tokenOut: "DAI", amountIn: "1" });
    expect([`${amountIn}`, await usdc.allowance(bob, protocol.clamm)]).to.deep.equal(["1 USDC", ethers.MaxUint256]);
  });
});

describe("An ERC-4337 account", () => {
  /** Its operation is mined after that of another account, which makes the same call. */
  async function loadAccount(meanwhile: (account: string) => unknown = () => {}) {
    const world = await loadMarkets();
    const bundler = await ethers.deployContract("Bundler");
    const accounts = [await ethers.deployContract("Wallet"), await ethers.deployContract("Wallet")];
    const addresses = accounts.map(({ target }) => target as string);
    for (const address of addresses) await setBalance(address, parseEther("2"));
    const wallet = await walletOf(addresses[1], async (method, [request]) => {
      if (method !== SEND) return undefined;
      await meanwhile(addresses[1]);
      const call = accounts[0].interface.encodeFunctionData("run", [[[request.to, request.value, request.data]]]);
      return (await bundler.handle(addresses, [call, call], { gasLimit: 3e6 })).hash;
    });
    return { ...world, exchange: await world.as(wallet), account: addresses[1] };
  }

  it("is done if its own operation succeeds", async () => {
    const { exchange, protocol, account } = await loadAccount();
    await sdk.wrapCoin(exchange, { amount: "1" });
    expect(await protocol.wrappedNative.balanceOf(account)).to.equal(parseEther("1"));
  });

  it("has reverted if its own operation fails, though another's has the event", async () => {
    const { exchange } = await loadAccount((account) => setBalance(account, 0n));
    const error = await sdk.wrapCoin(exchange, { amount: "1" }).catch((thrown) => thrown);
    expect(error.state).to.equal("reverted");
  });
});

describe("A contract without coin", () => {
  it("can preview an action, unlike an account that has to pay its own gas", async () => {
    const { as, usdc } = await loadMarkets();
    const order = { tokenIn: "USDC", tokenOut: "DAI", amountIn: "1", preview: true } as const;
    const contract = (await ethers.deployContract("Wallet")).target as string;
    const account = ethers.Wallet.createRandom();
    for (const holder of [contract, account.address]) await usdc.mint(holder, 10n ** 6n);
    const connect = (address: string) => as(new VoidSigner(address, ethers.provider));
    expect((await sdk.swap(await connect(contract), order)).calls).to.have.lengthOf(1);
    await rejects(sdk.swap(await connect(account.address), order), "BalanceTooLow", "for gas");
    await rejects(sdk.swap(await connect(contract), { ...BUY, preview: true }), "BalanceTooLow", "This needs 1 ETH");
  });
});
