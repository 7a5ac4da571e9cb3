import { cpSync, existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect } from "chai";
import { id, parseEther, toQuantity, Wallet } from "ethers";
import { parseRecord } from "../../sdk";
import { TestToken__factory } from "../../typechain-types";
import { addressesIn, recordIn } from "../support/cli/node";
import { expectRefusal, jsonOf, start, textOf, tickwork } from "../support/cli/shell";
import { expectSentOnce, STEP_COUNTS } from "../support/deployments";
import { useAnvil } from "../support/processes";
import { proxyTo } from "../support/servers";
import { newFolder } from "../support/folders";

const SEPOLIA = 11_155_111;
const SANDBOX_TRANSACTIONS = STEP_COUNTS.sandbox;

/** The node does not hold this key, so only a signed transaction can use it. */
const wallet = new Wallet(id("a testnet's user"));

/** Each run is killed at the first such moment after the node has been given this many transactions in all. */
const KILLS = [
  [0, "before the next reaches the node"],
  [2, "before it learns the next one's hash"],
  [8, "while it waits for a receipt"],
  [STEP_COUNTS.deployment - 5, "between a receipt and the record of its contract"],
  [STEP_COUNTS.deployment - 2, "before it learns the next one's hash"],
  [SANDBOX_TRANSACTIONS - 11, "before the next reaches the node"],
  [SANDBOX_TRANSACTIONS - 11, "before it learns the next one's hash"],
  [SANDBOX_TRANSACTIONS, "while it waits for confirmations"],
] as const;

describe("On a testnet, with a block each second,", () => {
  // Each test goes on from the one before.
  const anvil = useAnvil("--chain-id", `${SEPOLIA}`, "--block-time", "1", "--accounts", "1");
  const place = { folder: newFolder() };
  const record = () => parseRecord(readFileSync(recordIn(place.folder, SEPOLIA)));
  const nonce = () => anvil.provider.getTransactionCount(wallet, "pending");
  const balance = (name: string) =>
    TestToken__factory.connect(addressesIn(place.folder, SEPOLIA)[name], anvil.provider).balanceOf(wallet);

  before(async () => {
    await anvil.provider.send("anvil_setBalance", [wallet.address, toQuantity(parseEther("2"))]);
    writeFileSync(join(place.folder, ".env"), `RPC_URL=${anvil.url}\nPRIVATE_KEY=${wallet.privateKey}\n`);
  });

  it("deploy needs a key, and --yes if there is no terminal", async () => {
    const keyless = { folder: newFolder(), env: { RPC_URL: anvil.url } };
    expectRefusal(await tickwork("deploy --yes", keyless), `PRIVATE_KEY is not set, and chain ${SEPOLIA}`);
    expectRefusal(await tickwork("deploy", place), "add --yes to send");
    expect([await nonce(), existsSync(recordIn(place.folder, SEPOLIA))]).to.deep.equal([0, false]);
  });

  it("deploy is killed at eight points, and still sends everything once", async () => {
    let given = 0;
    for (const [count, moment] of KILLS) {
      const url = await proxyTo(anvil.url, async ({ method, forward, response }) => {
        const isSend = method === "eth_sendRawTransaction";
        const isNow = {
          "before the next reaches the node": isSend,
          "before it learns the next one's hash": isSend,
          "while it waits for a receipt": method === "eth_getTransactionReceipt",
          "between a receipt and the record of its contract": method === "eth_getCode",
          "while it waits for confirmations": run.printed.stderr.includes("Waiting for 3 confirmations"),
        };
        if (given < count || !isNow[moment]) return (given += Number(isSend));
        if (moment.includes("hash")) given += Number((await forward()).includes("result"));
        run.child.kill("SIGKILL");
        response.destroy();
      });
      const run = start(`deploy --sandbox --yes --rpc ${url}`, place);
      const { signal, stderr } = await run.ended;
      expect([signal, record().isComplete], `${moment}: ${stderr}`).to.deep.equal(["SIGKILL", false]);
    }

    expect(await textOf("deploy --yes", place)).to.include(`0 left of ${SANDBOX_TRANSACTIONS}`);
    expect(given, "transactions given to the node").to.equal(SANDBOX_TRANSACTIONS);
    await expectSentOnce(anvil.provider, wallet.address, record(), SANDBOX_TRANSACTIONS);
    const lastBlock = Object.values(record().transactions).at(-1).block;
    expect(await anvil.provider.getBlockNumber()).to.be.at.least(lastBlock + 2);
  });

  it("a quote needs only the record, and a swap a key and a yes", async () => {
    const visitor = { folder: newFolder(), env: { RPC_URL: anvil.url } };
    cpSync(join(place.folder, "deployments"), join(visitor.folder, "deployments"), { recursive: true });
    const { amountOut } = await jsonOf("quote 1.5 WETH USDC", visitor);
    expectRefusal(await tickwork("swap 1.5 WETH USDC --yes", visitor), "PRIVATE_KEY is not set");
    expectRefusal(await tickwork("swap 1.5 WETH USDC", place), "no terminal to ask");
    expect(await nonce()).to.equal(SANDBOX_TRANSACTIONS);

    const before = await balance("USDC");
    await textOf("swap 1.5 WETH USDC --yes", place);
    expect((await balance("USDC")) - before).to.equal(BigInt(amountOut.units));
  });

  it("liquidity goes into both engines, and comes out", async () => {
    const before = await balance("WETH");
    const range = await jsonOf("position open WETH USDC --min 2500 --max 3500 --amount 1 WETH --yes", place);
    const bins = await jsonOf("bins add WETH USDC --min 3100 --max 3120 --amount 2 WETH --mode left --yes", place);
    expect(before - (await balance("WETH"))).to.be.closeTo(parseEther("3"), 10n ** 6n);
    await textOf(`position close ${range.id} --yes`, place);
    await textOf(`bins remove ${bins.id} --yes`, place);
    // A new tick keeps a little of its first deposit.
    expect(await balance("WETH")).to.be.closeTo(before, 10n ** 10n);
  });

  it("tokens are locked", async () => {
    await textOf("lock create 1_000 1year --yes", place);
    expect(await balance("baseToken")).to.equal(parseEther("999000"));
    expect(Number((await jsonOf("lock list", place)).votes)).to.be.closeTo(1_500, 0.1);
  });
});
