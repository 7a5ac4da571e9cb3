// A use of every command, in an order in which each has something to show: an empty list has no shape. The baseline
// knows a sample by its command and its variants, so those must stay as they are.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { Contract, JsonRpcSigner, parseEther, toQuantity, type JsonRpcProvider } from "ethers";
import { requireRecord } from "../../../cli/records";
import { connectNode, connectRecord, createHookedPool, deployVolatilityHook, type Exchange } from "../../../sdk";
import { Sampler } from "./sampler";

interface WithId {
  id: string;
}

interface Deployed {
  contracts: Record<"clamm" | "clammImplementation" | "WBTC", string>;
}

/** The second account of a development node. */
const BOB = "0x70997970C51812dc3A010C7d01b50e0d17dc79C8";

/**
 * What each command prints with `--json`, against `tickwork node`.
 *
 * @param commands Every command and group of the program.
 */
export async function sampleCommands(commands: string[]): Promise<Record<string, unknown>> {
  const folder = mkdtempSync(join(tmpdir(), "tickwork-compat-"));
  const env: Record<string, string> = {};
  const cli = new Sampler(commands, { folder, env });
  try {
    await cli.sample("demo");
    await cli.sampleWhile<Deployed & { url: string; chainId: number }>(
      "node --port 0",
      async ({ url, chainId, contracts }) => {
        env.RPC_URL = url;
        const node = await connectNode(url);
        await samplePools(cli);
        await sampleTrading(cli);
        await sampleRangePositions(cli);
        await samplePositionTokens(cli);
        await sampleOrders(cli);
        await sampleCredits(cli);
        await sampleBinPositions(cli);
        await sampleFarms(cli);
        await sampleOracle(cli);
        await sampleHooks(cli, await connectRecord(await node.getSigner(0), requireRecord(folder, chainId)));
        await sampleLockups(cli);
        await sampleVotes(cli);
        await sampleSkippedToken(cli, node, contracts);
        await sampleAdministration(cli);
        await sampleDeploying(cli);
      },
    );
    return cli.finish();
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

async function samplePools(cli: Sampler): Promise<void> {
  await cli.sample("pools");
  await cli.sample("pool show WETH USDC --rows 1");
  for (const engine of ["range", "bins"]) {
    const line = `pool create WBTC USDC --price 60000 --engine ${engine}`;
    await cli.sampleWithDryRun(line, engine);
    await cli.sample(line, engine, "nothing to send");
  }
}

async function sampleTrading(cli: Sampler): Promise<void> {
  for (const { id, engine } of await cli.run<(WithId & { engine: string })[]>("pools WETH USDC")) {
    await cli.sample(`quote 1 WETH USDC --pool ${id}`, engine);
    await cli.sampleWithDryRun(`swap 1 WETH USDC --pool ${id}`, engine);
  }
  await cli.sample("quote 100 WETH DAI --exact-out", "exact output");
  await cli.sampleWithDryRun("swap 100 WETH DAI --exact-out", "exact output");
  await cli.sampleWithDryRun("wrap 2");
  await cli.sampleWithDryRun("unwrap 1");
  await cli.sample("balances");
}

async function sampleRangePositions(cli: Sampler): Promise<void> {
  const open = "position open WETH USDC --min 2500 --max 3500 --amount 1 WETH";
  const { id } = await cli.sampleWithDryRun<WithId>(open);
  await cli.sample("position list");
  await cli.sampleWithDryRun(`position add ${id} --amount 1 WETH`);
  await cli.sampleWithDryRun(`position reduce ${id} 25%`);
  const [pool] = await cli.run<[WithId]>("pools WETH USDC");
  await cli.run(`swap 1 WETH USDC --pool ${pool.id}`);
  await cli.sampleWithDryRun(`position claim ${id}`);
  await cli.sampleWithDryRun(`position close ${id}`);
  await cli.sampleWithDryRun(`position transfer ${(await cli.run<WithId>(open)).id} ${BOB}`);
}

async function samplePositionTokens(cli: Sampler): Promise<void> {
  const open = "position open WETH USDC --min 2500 --max 3500 --amount 1 WETH";
  const { id } = await cli.sampleWithDryRun<WithId>(`${open} --token`, "token");
  await cli.sample(`position art ${id}`);
  await cli.sampleWithDryRun(`position compound ${id} --amount 1 WETH 3000 USDC`);
  await cli.sampleWithDryRun(`position move ${id} --min 2800 --max 3600 --quote USDC`);
  await cli.sample(`position wrap ${id}`, "nothing to send");
  await cli.sampleWithDryRun(`position wrap ${(await cli.run<WithId>(open)).id}`);
}

async function sampleOrders(cli: Sampler): Promise<void> {
  const sale = await cli.sampleWithDryRun<WithId>("order place sell 1 WETH USDC --price 3010");
  const purchase = await cli.run<WithId>("order place buy 1000 WETH USDC --total --price 2500");
  const [pool] = await cli.run<[WithId]>("pools WETH USDC");
  await cli.run(`swap 300_000 USDC WETH --pool ${pool.id}`);
  await cli.sample("order list");
  await cli.sampleWithDryRun(`order claim ${sale.id}`);
  await cli.sampleWithDryRun(`order cancel ${purchase.id}`);
  const gift = await cli.run<WithId>("order place buy 100 WETH USDC --total --price 2000");
  await cli.sampleWithDryRun(`order transfer ${gift.id} ${BOB}`);
}

async function sampleCredits(cli: Sampler): Promise<void> {
  const { id } = await cli.run<WithId>("position open WETH USDC --amount 1 WETH");
  await cli.sampleWithDryRun(`position close ${id} --keep-as-credit USDC`, "kept as credit");
  await cli.sample("credit list");
  await cli.sampleWithDryRun("credit withdraw USDC");
}

async function sampleBinPositions(cli: Sampler): Promise<void> {
  const add = "bins add WETH USDC --min 2900 --max 2910 --amount 500 USDC";
  const { id } = await cli.sampleWithDryRun<WithId>(add, "new position");
  await cli.sampleWithDryRun(`${add} --id ${id}`, "existing position");
  await cli.sample("bins list");
  await cli.sampleWithDryRun(`bins remove ${id} 40%`);
  await cli.sampleWithDryRun(`bins transfer ${id} ${BOB}`);
}

async function sampleFarms(cli: Sampler): Promise<void> {
  const create = "farm create WETH USDC --min 2995 --max 3005";
  const { farm } = await cli.sampleWithDryRun<{ farm: WithId }>(create);
  await cli.sample(create, "nothing to send");
  await cli.sampleWithDryRun(`farm fund ${farm.id} 700 DAI --weeks 2`, "farm");
  await cli.sampleWithDryRun(`farm deposit ${farm.id} --amount 1 WETH 3000 USDC`);
  await cli.sample("farm holdings");
  // No pool prices this token, so the farm's rate has a note.
  await cli.run(`farm fund ${farm.id} 700 TICK --weeks 2`);
  await cli.sample("farm list");
  await cli.sample(`farm show ${farm.id}`, "bins");
  await cli.sampleWithDryRun(`farm withdraw ${farm.id}`);
}

/** It needs votes from last week, and earns its own rewards and refunds. */
async function sampleVotes(cli: Sampler): Promise<void> {
  await cli.run("lock create 1000 1year");
  await cli.sample("lock delegate", "nothing to send");
  await cli.sampleWithDryRun(`lock delegate ${BOB}`);
  await cli.run("lock delegate");
  await cli.run("skip 1week");
  await cli.sampleWithDryRun("farm fund budget 700 DAI --weekly --weeks 8", "budget");
  await cli.sampleWithDryRun("gauge add DAI/USDC");
  await cli.sampleWithDryRun("bribe WETH/USDC 100 DAI --quorum 10_000");
  await cli.sampleWithDryRun("gauge vote 60% WETH/USDC 40% DAI/USDC");
  await cli.sample("gauge list");
  await cli.sample("farm show WETH/USDC", "range");
  await cli.sampleWithDryRun("gauge remove DAI/USDC");
  await cli.run("skip 3weeks");
  await cli.sample("rewards list");
  await cli.sampleWithDryRun("rewards claim");
  await cli.sampleWithDryRun("farm refund");
  await cli.sample("farm refund", "nothing to send");
  await cli.sampleWithDryRun("farm cancel DAI");
}

async function sampleOracle(cli: Sampler): Promise<void> {
  const start = "oracle start WETH USDC --window 30min";
  await cli.sampleWithDryRun(start);
  await cli.sample(start, "nothing to send");
  await cli.sampleWithDryRun("skip 1h");
  await cli.sample("oracle show WETH USDC");
}

async function sampleHooks(cli: Sampler, admin: Exchange): Promise<void> {
  const hook = await deployVolatilityHook(admin, { baseFee: "0.05%", feePerTick: "0.001%", halfLife: "10 minutes" });
  const { pool } = await createHookedPool(admin, { hook, base: "WBTC", quote: "DAI", price: "60000", cap: "1%" });
  const there = `--pool ${pool.id} --hook ${await hook.getAddress()}`;
  await cli.sample("pools", "hooked");
  await cli.sampleWithDryRun(`position open WBTC DAI --amount 1 WBTC ${there}`, "hooked");
  await cli.sample(`quote 100 DAI WBTC ${there}`, "hooked");
  await cli.sampleWithDryRun(`swap 100 DAI WBTC ${there}`, "hooked");
}

async function sampleLockups(cli: Sampler): Promise<void> {
  await cli.sample("lock list", "no lockups");
  await cli.sample("lock claim", "nothing to send");
  await cli.sampleWithDryRun("lock create 1000 2months");
  await cli.sampleWithDryRun("lock extend 0 --by 1month --add 10");
  await cli.run("lock create 500 2months");
  await cli.sampleWithDryRun("lock merge 0 1");
  await cli.run("skip 1week");
  await cli.sampleWithDryRun("lock sweep");
  await cli.run("skip 1week");
  await cli.sample("lock list");
  await cli.sampleWithDryRun("lock claim");
  await cli.run("skip 15weeks");
  await cli.sampleWithDryRun("lock withdraw 0");
}

/** A sweep skips a token that will not move, as this one will not once the range pools hold none of it. */
async function sampleSkippedToken(
  cli: Sampler,
  node: JsonRpcProvider,
  { clamm, WBTC }: Deployed["contracts"],
): Promise<void> {
  await cli.run("swap 1 WBTC WETH");
  await node.send("hardhat_impersonateAccount", [clamm]);
  await node.send("hardhat_setBalance", [clamm, toQuantity((await node.getBalance(clamm)) + parseEther("1"))]);
  const abi = ["function balanceOf(address) view returns (uint256)", "function transfer(address, uint256)"];
  const token = new Contract(WBTC, abi, new JsonRpcSigner(node, clamm));
  await token.getFunction("transfer")(BOB, await token.getFunction("balanceOf")(clamm));
  await cli.sample("lock sweep", "skipped token");
}

async function sampleAdministration(cli: Sampler): Promise<void> {
  await cli.sample("admin show", "immutable");
  await cli.sampleWithDryRun("admin add-tier 0.25%");
  await cli.sampleWithDryRun("admin remove-tier 0.25%");
  await cli.sampleWithDryRun("admin add-tier 0.5% --untimed", "untimed");
  await cli.sample("admin show", "untimed");
  await cli.run("pool create WETH USDC --price 3000 --fee 0.5%");
  await cli.sampleWithDryRun("admin start-clock WETH USDC --fee 0.5%");
  await cli.sample("admin start-clock WETH USDC --fee 0.5%", "nothing to send");
  await cli.sampleWithDryRun("admin set-protocol-fee 20% --update-pools");
  await cli.sampleWithDryRun(`admin set-fee-receiver ${BOB}`);
  await cli.sampleWithDryRun(`admin offer ${BOB}`);
  await cli.sample("admin show", "offered");
  await cli.sampleWithDryRun("admin withdraw-offer");
  await cli.sample("admin accept", "nothing to send");
  await cli.sampleWithDryRun("admin transfer timelock");
}

/** Last, because it replaces the sandbox's record. */
async function sampleDeploying(cli: Sampler): Promise<void> {
  await cli.sample("deploy", "nothing to send");
  const { contracts } = await cli.sampleWithDryRun<Deployed>("deploy --fresh --upgradeable");
  await cli.sample("admin show", "upgradeable");
  await cli.sampleWithDryRun("admin upgrade");
  await cli.sampleWithDryRun(`admin upgrade --implementation ${contracts.clammImplementation}`, "deployed code");
}
