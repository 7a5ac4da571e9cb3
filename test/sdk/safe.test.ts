import { setBalance } from "@nomicfoundation/hardhat-network-helpers";
import SafeProxyFactory from "@safe-global/safe-contracts/build/artifacts/contracts/proxies/SafeProxyFactory.sol/SafeProxyFactory.json";
import Safe from "@safe-global/safe-contracts/build/artifacts/contracts/Safe.sol/Safe.json";
import { expect } from "chai";
import { concat, Contract, ContractFactory, parseEther, ZeroAddress, ZeroHash, zeroPadValue } from "ethers";
import * as sdk from "../../sdk";
import { rejects } from "../support/sdk/refusals";
import { skipSeconds, walletOf } from "../support/sdk/wallets";
import { loadMarkets, typesOf } from "../support/sdk/world";

const BUY = { tokenIn: "ETH", tokenOut: "USDC", amountIn: "1" };

/** Safe 1.4.1 as it is published, with 2 ETH and carol as its owner. */
async function loadSafe() {
  const world = await loadMarkets();
  const { carol } = world;
  const deploy = ({ abi, bytecode }) => new ContractFactory(abi, bytecode, carol).deploy() as Promise<Contract>;
  const singleton = await deploy(Safe);
  const factory = await deploy(SafeProxyFactory);
  const settings = [[carol.address], 1, ZeroAddress, "0x", ZeroAddress, ZeroAddress, 0, ZeroAddress];
  const creation = [singleton, singleton.interface.encodeFunctionData("setup", settings), 0];
  const address: string = await factory.createProxyWithNonce.staticCall(...creation);
  await factory.createProxyWithNonce(...creation);
  await setBalance(address, parseEther("2"));
  const safe = new Contract(address, Safe.abi, carol);

  /** As Safe's wallets do, it takes a request's gas as the inner call's, which may then fail alone. */
  const fieldsOf = ({ to, value = 0, data, gas }) => [to, value, data, 0, gas, 0, 0, ZeroAddress, ZeroAddress];
  const hashOf = async (request) => safe.getTransactionHash(...fieldsOf(request), await safe.nonce());
  const byOwner = concat([zeroPadValue(carol.address, 32), ZeroHash, "0x01"]);
  const execute = async (request) =>
    (await safe.execTransaction(...fieldsOf(request), byOwner, { gasLimit: 5e6 })).hash;
  const connect = async (onSend, other: (method: string) => unknown = () => undefined) =>
    world.as(
      await walletOf(address, (method, params) =>
        method === "eth_sendTransaction" ? onSend(params[0]) : other(method),
      ),
    );
  return { ...world, address, hashOf, execute, connect };
}

describe("A Safe", () => {
  it("trades, with an approval and no permit, and pays no gas", async () => {
    const { connect, execute, address, usdc, protocol } = await loadSafe();
    const exchange = await connect(execute);
    const bought = await sdk.swap(exchange, BUY);
    expect([bought.amountOut.units, bought.gasCost]).to.deep.equal([await usdc.balanceOf(address), 0n]);

    await protocol.baseToken.transfer(address, parseEther("1"));
    await setBalance(address, 0n);
    const locked = await sdk.lock(exchange, { amount: "1", duration: "1 year" });
    expect([typesOf(locked), await protocol.baseToken.balanceOf(address)]).to.deep.equal([["approval", "action"], 0n]);
  });

  it("whose inner call fails has reverted, and is told why", async () => {
    const { connect, execute, asBob, address, usdc, carol } = await loadSafe();
    const exchange = await connect(async (request) => {
      await sdk.swap(asBob, { ...BUY, amountIn: "5" });
      return execute(request);
    });
    const { state, hash } = await rejects(sdk.swap(exchange, BUY), "AmountUnderMinimumAmountOut");
    const { status } = await carol.provider.getTransactionReceipt(hash);
    expect([state, status, await usdc.balanceOf(address)]).to.deep.equal(["reverted", 1, 0n]);
  });

  it("that runs another call in place of ours has replaced it", async () => {
    const { connect, execute, carol } = await loadSafe();
    const exchange = await connect(({ gas }) => execute({ to: carol.address, data: "0x", gas }));
    expect((await rejects(sdk.swap(exchange, BUY), "NodeFailed", "in place of the call")).state).to.equal("replaced");
  });

  it("that answers with a hash of its own is followed to the transaction that ran it", async () => {
    const { connect, execute, hashOf } = await loadSafe();
    let mined: string;
    const exchange = await connect(async (request) => {
      const own = await hashOf(request);
      mined = await execute(request);
      return own;
    });
    expect((await sdk.swap(exchange, BUY)).receipts.map(({ hash }) => hash)).to.deep.equal([mined]);
  });

  for (const hasStandIn of [false, true]) {
    it(`that only queues a call is pending, and its preview is spent${hasStandIn ? ", in a Safe App" : ""}`, async () => {
      const { connect, hashOf, address } = await loadSafe();
      const queue = [];
      const exchange = await connect(
        async (request) => queue[queue.push({ ...request, hash: await hashOf(request) }) - 1].hash,
        (method) => {
          if (method !== "eth_getTransactionByHash") return undefined;
          skipSeconds(61);
          return hasStandIn ? { ...queue[0], from: address, nonce: 0, input: queue[0].data } : undefined;
        },
      );
      const preview = await sdk.swap(exchange, { ...BUY, preview: true });
      const { state, hash } = await rejects(preview.send(), "NodeFailed", "is waiting in the account's own queue");
      await rejects(preview.send(), "AlreadySent");
      expect([state, [hash]]).to.deep.equal(["pending", queue.map((each) => each.hash)]);
    });
  }
});
