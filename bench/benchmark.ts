import { takeSnapshot, type SnapshotRestorer } from "@nomicfoundation/hardhat-network-helpers";
import { network } from "hardhat";
import { BIN_ROWS } from "./bins/rows";
import { BinFixture } from "./bins/fixture";
import { checkSameWork, checkWork } from "./checks";
import { replayDay } from "./day/replay";
import { summariseDay, type DayResult } from "./day/results";
import { ESCROW_ROWS } from "./escrow/rows";
import { EscrowFixture } from "./escrow/fixture";
import { measureList, type ListCosts } from "./lists";
import { installPeers } from "./peers";
import { HUNDRED_TICKS, ROWS, type Row } from "./range/rows";
import { RangeFixture } from "./range/fixture";
import { deployTickwork, type TickworkVenue } from "./venues/tickwork";
import { deployV3 } from "./venues/v3";
import { deployV4 } from "./venues/v4";
import type { Venue } from "./venues/venue";
import type { ByVenue, Cost, RowResult, TickworkRow } from "./measurement";
import { createEnvironment, type Environment } from "./environment";

/** Uniswap has no figures for some of the bin rows, and none for the escrow's. */
/** All that one run measures. */
export interface Results extends Record<"range" | "bins" | "escrow" | "crossings", RowResult[]> {
  day: DayResult;
  lists: ListCosts[];
}

/** The rows that are one transaction each, which the day's are not. */
export const SINGLE_TRANSACTION_ROWS: RowResult["row"][] = [...ROWS, HUNDRED_TICKS, ...BIN_ROWS, ...ESCROW_ROWS];

const LIST_LENGTHS = [10, 1_000];

export function everyRowOf({ range, bins, escrow, day }: Results): RowResult[] {
  return [...range, ...bins, ...escrow, ...day.rows];
}

/** Every venue on one chain. Each measurement starts from the chain as it was just after they were deployed. */
export class Benchmark {
  private constructor(
    readonly env: Environment,
    private readonly venues: ByVenue<Venue> & { tickwork: TickworkVenue },
    private readonly bins: BinFixture,
    private readonly escrow: EscrowFixture,
    private readonly start: SnapshotRestorer,
  ) {}

  static async deploy(): Promise<Benchmark> {
    if (network.name !== "hardhat") {
      throw new Error(`The benchmark runs on the in-process chain, not "${network.name}".`);
    }
    installPeers(__dirname);
    const env = await createEnvironment();
    const venues = { tickwork: await deployTickwork(env), v3: await deployV3(env), v4: await deployV4(env) };
    const bins = await BinFixture.deploy(env, venues.tickwork.clamm);
    const escrow = await EscrowFixture.deploy(env, venues.tickwork.clamm, bins.factory);
    return new Benchmark(env, venues, bins, escrow, await takeSnapshot());
  }

  async measure(): Promise<Results> {
    const range: RowResult[] = [];
    for (const row of ROWS) range.push(await this.measureRow(row));
    const lists: ListCosts[] = [];
    for (const length of LIST_LENGTHS) {
      lists.push(await this.fromStart(() => measureList(this.env, this.venues.tickwork, length)));
    }
    return {
      range,
      bins: await this.measureTickworkRows(BIN_ROWS, this.bins, range),
      escrow: await this.measureTickworkRows(ESCROW_ROWS, this.escrow, range),
      crossings: [...range.filter(({ row }) => row.crosses), await this.measureRow(HUNDRED_TICKS)],
      day: summariseDay(await this.onEveryVenue((venue) => replayDay(this.fixtureOn(venue)))),
      lists,
    };
  }

  /** Runs one of `SINGLE_TRANSACTION_ROWS` on Tickwork alone, and leaves its transaction on the chain. */
  run(id: string): Promise<Cost> {
    const hasId = (row: { id: string }): boolean => row.id === id;
    return this.fromStart(async () => {
      const rangeRow = [...ROWS, HUNDRED_TICKS].find(hasId);
      const cost = rangeRow
        ? rangeRow.run(this.fixtureOn(this.venues.tickwork))
        : (BIN_ROWS.find(hasId)?.run(this.bins) ?? ESCROW_ROWS.find(hasId)?.run(this.escrow));
      if (!cost) throw new Error(`There is no row "${id}".`);
      return cost;
    });
  }

  private async measureRow(row: Row): Promise<RowResult> {
    const measured = await this.onEveryVenue((venue) => row.run(this.fixtureOn(venue)));
    checkSameWork(row, measured);
    return { row, gas: { tickwork: measured.tickwork.gas, v3: measured.v3.gas, v4: measured.v4.gas } };
  }

  private fixtureOn(venue: Venue): RangeFixture {
    return new RangeFixture(this.env, venue, venue !== this.venues.tickwork);
  }

  private async measureTickworkRows<S, Work extends object>(
    rows: TickworkRow<S, Work>[],
    fixture: S,
    range: RowResult[],
  ): Promise<RowResult[]> {
    const measured: RowResult[] = [];
    for (const row of rows) {
      const { gas, work } = await this.fromStart(() => row.run(fixture));
      checkWork(row, work);
      const peers = range.find((result) => result.row.id === row.beside)?.gas;
      measured.push({ row, gas: { ...peers, tickwork: gas } });
    }
    return measured;
  }

  private async onEveryVenue<T>(run: (venue: Venue) => Promise<T>): Promise<ByVenue<T>> {
    const on = (venue: Venue): Promise<T> => this.fromStart(() => run(venue));
    const { tickwork, v3, v4 } = this.venues;
    return { tickwork: await on(tickwork), v3: await on(v3), v4: await on(v4) };
  }

  private async fromStart<T>(run: () => Promise<T>): Promise<T> {
    await this.start.restore();
    return run();
  }
}
