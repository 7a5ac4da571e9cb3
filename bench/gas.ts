import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { takeSnapshot } from "@nomicfoundation/hardhat-network-helpers";
import { network } from "hardhat";
import { BIN_ROWS } from "./bins/rows";
import { BinStage } from "./bins/stage";
import { checkSameWork, checkWork, findRises } from "./checks";
import { ESCROW_ROWS } from "./escrow/rows";
import { EscrowStage } from "./escrow/stage";
import { measureList } from "./lists";
import { installPeers } from "./peers";
import { formatCrossings, formatLists, formatOwnRows, formatRows, type RowResult } from "./report";
import { HUNDRED_TICKS, ROWS, type Row } from "./rows";
import snapshot from "./snapshot.json";
import { Stage, type Measurement } from "./stage";
import { deployTickwork } from "./venues/tickwork";
import { deployV3 } from "./venues/v3";
import { deployV4 } from "./venues/v4";
import type { Venue } from "./venues/venue";
import type { OwnRow } from "./work";
import { createWorld } from "./world";

const USAGE = `Usage: npm run gas -- [--json] [--check | --update]
  --json    print the rows as JSON, and nothing else
  --check   fail if a row is more than 0.5% above bench/snapshot.json
  --update  write this run to bench/snapshot.json`;

const LEGEND = `Each figure is the gas of one whole transaction. v3 runs through its own router and position manager,
and v4 through a minimal router. Beside B1 to B4 stand their S1 to S4.`;

const FLAG = { type: "boolean" } as const;

async function main(): Promise<void> {
  const { values: flags } = parseArgs({ options: { json: FLAG, check: FLAG, update: FLAG, help: FLAG } });
  if (flags.help) return console.log(USAGE);
  if (network.name !== "hardhat") throw new Error(`The benchmark runs on the in-process chain, not "${network.name}".`);

  installPeers(__dirname);
  const world = await createWorld();
  const [tickwork, v3, v4] = [await deployTickwork(world), await deployV3(world), await deployV4(world)];
  const bins = await BinStage.deploy(world, tickwork.clamm);
  const escrow = await EscrowStage.deploy(world, tickwork.clamm, bins.factory);
  const start = await takeSnapshot();
  const fromStart = <T>(run: () => Promise<T>): Promise<T> => start.restore().then(run);

  async function measureRow(row: Row): Promise<RowResult> {
    const on = (venue: Venue): Promise<Measurement> =>
      fromStart(() => row.play(new Stage(world, venue, venue !== tickwork)));
    const measured = { tickwork: await on(tickwork), v3: await on(v3), v4: await on(v4) };
    checkSameWork(row, measured);
    return { row, gas: { tickwork: measured.tickwork.gas, v3: measured.v3.gas, v4: measured.v4.gas } };
  }

  const results: RowResult[] = [];
  for (const row of ROWS) results.push(await measureRow(row));

  async function measureOwnRows<S, Work extends object>(rows: OwnRow<S, Work>[], stage: S): Promise<RowResult[]> {
    const measured: RowResult[] = [];
    for (const row of rows) {
      const { gas, work } = await fromStart(() => row.play(stage));
      checkWork(row, work);
      const peers = results.find((result) => result.row.id === row.beside)?.gas;
      measured.push({ row, gas: { ...peers, tickwork: gas } });
    }
    return measured;
  }

  const binResults = await measureOwnRows(BIN_ROWS, bins);
  const escrowResults = await measureOwnRows(ESCROW_ROWS, escrow);
  const everyRow = [...results, ...binResults, ...escrowResults];

  if (flags.json) {
    console.log(JSON.stringify(Object.fromEntries(everyRow.map(({ row, gas }) => [row.id, gas])), null, 2));
  } else {
    console.log(`${formatRows("Range pools", results)}\n\n${formatRows("Bin pools", binResults)}\n\n${LEGEND}`);
    console.log(`\n${formatOwnRows("Escrow and fees", escrowResults)}`);
    console.log(`\n${formatCrossings([...results.filter(({ row }) => row.crosses), await measureRow(HUNDRED_TICKS)])}`);
    const lists = [];
    for (const length of [10, 1_000]) lists.push(await fromStart(() => measureList(world, tickwork, length)));
    console.log(`\n${formatLists(lists)}`);
  }

  const ours = Object.fromEntries(everyRow.map(({ row, gas }) => [row.id, gas.tickwork]));
  const rises = flags.check ? findRises(ours, snapshot) : [];
  if (rises.length > 0) throw new Error(`${rises.join(" ")} If that is intended, run: npm run gas -- --update`);
  if (flags.update) writeFileSync(join(__dirname, "snapshot.json"), `${JSON.stringify(ours, null, 2)}\n`);
}

main().catch((error: Error) => {
  console.error(error.message);
  process.exitCode = 1;
});
