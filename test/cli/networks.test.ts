import { readFileSync, writeFileSync } from "node:fs";
import { expect } from "chai";
import { config } from "hardhat";
import * as sdk from "../../sdk";
import { TestToken__factory } from "../../typechain-types";
import { BOB_KEY, recordIn, useSandbox } from "../support/cli/node";
import { expectRefusal, jsonOf, textOf, tickwork } from "../support/cli/shell";
import { Relay } from "../support/relay";

describe("The command line", () => {
  const sandbox = useSandbox();
  const readRecord = () => JSON.parse(readFileSync(recordIn(sandbox.place.folder), "utf8"));
  const amendRecord = (fields: object) =>
    writeFileSync(recordIn(sandbox.place.folder), JSON.stringify({ ...readRecord(), ...fields }));
  const newToken = async (symbol: string, decimals: number) =>
    (await new TestToken__factory(await sandbox.provider.getSigner(0)).deploy(symbol, decimals)).target;

  it("calls the coin what --coin does, or else the record", async () => {
    const coin = async (flags = "") => (await jsonOf(`balances${flags}`, sandbox.place)).balances[0].token;
    amendRecord({ coinSymbol: "GAS" });
    expect(await coin()).to.include({ symbol: "GAS", address: sdk.NATIVE });
    expect(await coin(" --coin FUEL")).to.include({ symbol: "FUEL", address: sdk.NATIVE });
    expectRefusal(await tickwork("swap 1 ETH USDC", sandbox.place), "is GAS");
    expectRefusal(await tickwork("balances --coin 0x12", sandbox.place), "--coin must be a symbol");
  });

  it("does not sell the coin for a token of the record that has its symbol", async () => {
    amendRecord({ tokens: [...readRecord().tokens, await newToken("ETH", 18)] });
    expectRefusal(await tickwork("swap 1 ETH USDC", sandbox.place), "another symbol with --coin");
  });

  it("refuses a node that is not on the network named", async () => {
    const refusal = (name: string) => tickwork(["pools", "--network", name], sandbox.place);
    for (const name of ["base-sepolia", "Base Sepolia", "baseSepolia", "84532"]) {
      expectRefusal(await refusal(name), "chain 84532 (Base Sepolia), and the node is on chain 31337");
    }
    expectRefusal(await refusal("goerli"), "one of sepolia, hoodi");
    await textOf("pools --network 31337", sandbox.place);
  });

  it("has the networks that Hardhat and the manual have", () => {
    const rows = [...readFileSync("docs/commands.md", "utf8").matchAll(/^\| (.+): `(.+)` +\| +(\d+) \| (\w+)/gm)];
    const listed = rows.map(([, name, network, id, coin]) => [name, network, Number(id), coin]);
    const presets = sdk.CHAINS.filter(({ network }) => network);
    expect(presets.map(({ name, network, id, coin }) => [name, network, id, coin])).to.deep.equal(listed);
    for (const [, network, id] of listed) expect(config.networks[network].chainId).to.equal(id);
  });

  it("takes back the tiny price that it prints, at a slippage of 0.001%", async () => {
    const token = await newToken("DUST", 18);
    await textOf(`pool create ${token} WBTC --price 0.000000000100499`, sandbox.place);
    const [, price] = /0\.3% +(\S+)/.exec(await textOf("pools DUST --quote WBTC", sandbox.place));
    expect(price).to.equal("1.00499e-10");
    const deposit = `position open DUST WBTC --max 9e-11 --amount 0.1 WBTC --slippage 0.001% --dry-run --price`;
    await textOf(`${deposit} ${price}`, sandbox.place);
    expectRefusal(await tickwork(`${deposit} 1.006e-10`, sandbox.place), "expected");
  });

  it("prints a failure's fields with --json-errors, and nothing with --json", async () => {
    const line = "swap 1 WETH USDC --limit 3001";
    expectRefusal(await tickwork(`${line} --json`, sandbox.place), "3001 USDC");

    const { code, stdout, stderr } = await tickwork(`${line} --json-errors`, sandbox.place);
    const { error } = JSON.parse(stdout);
    expect([code, error.code, `Error: ${error.message}\n`]).to.deep.equal([1, "PriceTooFar", stderr]);
    const token = { symbol: "USDC", address: sandbox.addresses.USDC, decimals: 6 };
    expect(error.values.limit).to.deep.equal({ value: "3001", units: "3001000000", token });

    const misuse = await tickwork("swap 1 WETH --json-errors", sandbox.place);
    expect(JSON.parse(misuse.stdout).error.code).to.equal("InvalidOption");
    expect(JSON.parse(await textOf("pools --json-errors", sandbox.place))).to.have.lengthOf(5);
  });

  describe("through a slow network", () => {
    let relay: Relay;
    beforeEach(async () => (relay = await Relay.start(sandbox.url, { delay: 100 })));
    afterEach(() => relay.stop());

    it("connects in two round trips, and knows where the deployment's history starts", async () => {
      const provider = await sdk.connectNode(relay.url);
      relay.takeTraffic();
      const { firstBlock, trustedTokens } = await sdk.connectRecord(provider, readRecord());
      expect(relay.takeTraffic().trips).to.be.at.most(2);
      expect(trustedTokens.map(({ id, symbol }) => `${id} ${symbol}`).join()).to.equal(
        "1 ETH,2 WETH,3 USDC,4 DAI,5 WBTC,6 TICK",
      );
      const [first] = await sandbox.provider.getLogs({ fromBlock: 0 });
      expect(firstBlock).to.be.within(0, first.blockNumber);
      provider.destroy();
    });

    it("waits for a node that has yet to see the deployment", async () => {
      const provider = await sdk.connectNode(relay.url);
      const lagBlocks = (await sandbox.provider.getBlockNumber()) - 1;
      const meddle = () => relay.met.lag >= 4 && (relay.conditions = { isPublic: true });
      relay.conditions = { lag: 1, lagBlocks, isPublic: true, meddle };
      expect(await sdk.listPools(await sdk.connectRecord(provider, readRecord()))).to.have.lengthOf.at.least(5);
      expect(relay.met.lag).to.be.at.least(4);
      provider.destroy();
    });

    it("gives the state and the hash of a transaction that reverted, and the limit that it missed", async () => {
      const rival = await sdk.connectRecord(await sandbox.provider.getSigner(0), readRecord());
      const meddle = async ({ method }) => {
        if (method !== "eth_sendRawTransaction") return;
        await sdk.swap(rival, { tokenIn: "ETH", tokenOut: "USDC", amountIn: "5", maxHops: 1 });
      };
      relay.conditions = { meddle };
      const place = { ...sandbox.place, env: { RPC_URL: relay.url, PRIVATE_KEY: BOB_KEY } };
      const { stdout } = await tickwork("swap 1 ETH USDC --max-hops 1 --slippage 0% --json-errors", place);
      const { error } = JSON.parse(stdout);
      expect(error).to.include({ code: "AmountUnderMinimumAmountOut", state: "reverted" });
      expect((await sandbox.provider.getTransactionReceipt(error.hash)).status).to.equal(0);
      expect(error.message).to.include(`minimum of ${error.values.limit.value} USDC`);
    });

    it("quotes in six", async () => {
      await textOf(`quote 1 WETH USDC --rpc ${relay.url}`, sandbox.place);
      const { trips, methods } = relay.takeTraffic();
      expect(trips, methods.join(" > ")).to.be.at.most(6);
    });
  });
});
