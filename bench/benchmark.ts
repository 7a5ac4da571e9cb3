import { takeSnapshot, type SnapshotRestorer } from "@nomicfoundation/hardhat-network-helpers";
import { network } from "hardhat";
import { BIN_ROWS } from "./bins/rows";
import { BinStage } from "./bins/stage";
import { checkSameWork, checkWork, type ByVenue } from "./checks";
import { replayDay } from "./day/replay";
import { summariseDay, type DayResult } from "./day/results";
import { ESCROW_ROWS } from "./escrow/rows";
import { EscrowStage } from "./escrow/stage";
import { measureList, type ListCosts } from "./lists";
import { installPeers } from "./peers";
import { HUNDRED_TICKS, ROWS, type Row } from "./rows";
import { Stage } from "./stage";
import { deployTickwork, type TickworkVenue } from "./venues/tickwork";
import { deployV3 } from "./venues/v3";
import { deployV4 } from "./venues/v4";
import type { Venue } from "./venues/venue";
import type { Cost, OwnRow } from "./work";
import { createWorld, type World } from "./world";

/** Uniswap has no figures for some of the bin rows, and none for the escrow's. */
export interface RowResult {
  row: Pick<Row, "id" | "title" | "crosses">;
  gas: Pick<ByVenue<number>, "tickwork"> & Partial<ByVenue<number>>;
}

/** All that one run measures. */
export interface Figures extends Record<"range" | "bins" | "escrow" | "crossings", RowResult[]> {
  day: DayResult;
  lists: ListCosts[];
}

/** The rows that are one transaction each, which the day's are not. */
export const PLAYABLE_ROWS: RowResult["row"][] = [...ROWS, HUNDRED_TICKS, ...BIN_ROWS, ...ESCROW_ROWS];

const LIST_LENGTHS = [10, 1_000];

export function everyRowOf({ range, bins, escrow, day }: Figures): RowResult[] {
  return [...range, ...bins, ...escrow, ...day.rows];
}

/** Every venue on one chain. Each measurement starts from the chain as it was just after they were deployed. */
export class Benchmark {
  private constructor(
    readonly world: World,
    private readonly venues: ByVenue<Venue> & { tickwork: TickworkVenue },
    private readonly bins: BinStage,
    private readonly escrow: EscrowStage,
    private readonly start: SnapshotRestorer,
  ) {}

  static async deploy(): Promise<Benchmark> {
    if (network.name !== "hardhat") {
      throw new Error(`The benchmark runs on the in-process chain, not "${network.name}".`);
    }
    installPeers(__dirname);
    const world = await createWorld();
    const venues = { tickwork: await deployTickwork(world), v3: await deployV3(world), v4: await deployV4(world) };
    const bins = await BinStage.deploy(world, venues.tickwork.clamm);
    const escrow = await EscrowStage.deploy(world, venues.tickwork.clamm, bins.factory);
    return new Benchmark(world, venues, bins, escrow, await takeSnapshot());
  }

  async measure(): Promise<Figures> {
    const range: RowResult[] = [];
    for (const row of ROWS) range.push(await this.measureRow(row));
    const lists: ListCosts[] = [];
    for (const length of LIST_LENGTHS) {
      lists.push(await this.fromStart(() => measureList(this.world, this.venues.tickwork, length)));
    }
    return {
      range,
      bins: await this.measureOwnRows(BIN_ROWS, this.bins, range),
      escrow: await this.measureOwnRows(ESCROW_ROWS, this.escrow, range),
      crossings: [...range.filter(({ row }) => row.crosses), await this.measureRow(HUNDRED_TICKS)],
      day: summariseDay(await this.onEveryVenue((venue) => replayDay(this.stageOn(venue)))),
      lists,
    };
  }

  /** Plays one of `PLAYABLE_ROWS` on Tickwork alone, and leaves its transaction on the chain. */
  play(id: string): Promise<Cost> {
    const hasId = (row: { id: string }): boolean => row.id === id;
    return this.fromStart(async () => {
      const rangeRow = [...ROWS, HUNDRED_TICKS].find(hasId);
      const played = rangeRow
        ? rangeRow.play(this.stageOn(this.venues.tickwork))
        : (BIN_ROWS.find(hasId)?.play(this.bins) ?? ESCROW_ROWS.find(hasId)?.play(this.escrow));
      if (!played) throw new Error(`There is no row "${id}".`);
      return played;
    });
  }

  private async measureRow(row: Row): Promise<RowResult> {
    const measured = await this.onEveryVenue((venue) => row.play(this.stageOn(venue)));
    checkSameWork(row, measured);
    return { row, gas: { tickwork: measured.tickwork.gas, v3: measured.v3.gas, v4: measured.v4.gas } };
  }

  private stageOn(venue: Venue): Stage {
    return new Stage(this.world, venue, venue !== this.venues.tickwork);
  }

  private async measureOwnRows<S, Work extends object>(
    rows: OwnRow<S, Work>[],
    stage: S,
    range: RowResult[],
  ): Promise<RowResult[]> {
    const measured: RowResult[] = [];
    for (const row of rows) {
      const { gas, work } = await this.fromStart(() => row.play(stage));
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
