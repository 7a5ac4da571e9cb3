import { takeSnapshot, type SnapshotRestorer } from "@nomicfoundation/hardhat-network-helpers";
import { network } from "hardhat";
import { BIN_ROWS } from "./bins/rows";
import { BinFixture } from "./bins/fixture";
import { checkSameWork } from "./checks";
import { replayDay } from "./day/replay";
import { summariseDay, type DayResult } from "./day/results";
import { ESCROW_ROWS } from "./escrow/rows";
import { EscrowFixture } from "./escrow/fixture";
import { EXTENSION_ROWS } from "./extensions/rows";
import { FARMED_ROWS, measureFarmedDay } from "./incentives/farmed";
import { IncentiveFixture } from "./incentives/fixture";
import { INCENTIVE_ROWS } from "./incentives/rows";
import { measureList, type ListCosts } from "./lists";
import { installPeers } from "./peers";
import { ALL_OTHER_VENUES, RANGE_ROWS } from "./range/rows";
import { RangeFixture } from "./range/fixture";
import { deployTickwork, tickworkVenue, type TickworkVenue } from "./venues/tickwork";
import { deployV3 } from "./venues/v3";
import { deployV4 } from "./venues/v4";
import type { Venue } from "./venues/venue";
import type { Measurement, Row, RowResult } from "./measurement";
import { createEnvironment, type Environment } from "./environment";
import { isVariant, mapVenues, type ByVenue, type VenueName } from "./variants";

/** The rows that stand by themselves, which the day's do not. */
const SECTIONS = {
  range: RANGE_ROWS,
  extensions: EXTENSION_ROWS,
  bins: BIN_ROWS,
  escrow: ESCROW_ROWS,
  farmed: FARMED_ROWS,
  incentives: INCENTIVE_ROWS,
};

type Section = keyof typeof SECTIONS;
type AnyRow = Row<unknown, object>;

/** All that one run measures. */
export interface Results extends Record<Section, RowResult[]> {
  day: DayResult;
  lists: ListCosts[];
}

export const SEPARATE_ROWS: AnyRow[] = Object.values(SECTIONS).flat();

const LIST_LENGTHS = [10, 1_000];

export function everyRowOf({ range, extensions, day, bins, escrow, farmed, incentives }: Results): RowResult[] {
  return [...range, ...extensions, ...day.rows, ...bins, ...escrow, ...farmed, ...incentives];
}

/** Every venue on one chain. Each measurement starts from the chain as it was just after they were deployed. */
export class Benchmark {
  private constructor(
    readonly env: Environment,
    private readonly venues: Record<VenueName, Venue> & { tickwork: TickworkVenue },
    private readonly bins: BinFixture,
    private readonly escrow: EscrowFixture,
    private readonly incentives: IncentiveFixture,
    private readonly start: SnapshotRestorer,
  ) {}

  static async deploy(): Promise<Benchmark> {
    if (network.name !== "hardhat") {
      throw new Error(`The benchmark runs on the in-process chain, not "${network.name}".`);
    }
    installPeers(__dirname);
    const env = await createEnvironment();
    const clamm = await deployTickwork(env);
    const venues = {
      tickwork: tickworkVenue(clamm, "tickwork"),
      untimed: tickworkVenue(clamm, "untimed"),
      released: tickworkVenue(clamm, "released"),
      v3: await deployV3(env),
      v4: await deployV4(env),
    };
    const bins = await BinFixture.deploy(env, clamm);
    const escrow = await EscrowFixture.deploy(env, clamm, bins.factory);
    const incentives = await IncentiveFixture.deploy(venues.tickwork, bins, escrow);

    // A first pool's index is zero, which costs nothing to store. So each exchange has one, of a pair that no row uses.
    for (const name of ["tickwork", "v3", "v4"] as const) {
      await new RangeFixture(env, venues[name], !isVariant(name)).create({ tokenY: env.tokens[3] });
    }
    return new Benchmark(env, venues, bins, escrow, incentives, await takeSnapshot());
  }

  async measure(): Promise<Results> {
    const range = await this.measureRows(RANGE_ROWS);
    const lists: ListCosts[] = [];
    for (const length of LIST_LENGTHS) {
      lists.push(await this.fromStart(() => measureList(this.env, this.venues.tickwork, length)));
    }
    const day = await onEach(ALL_OTHER_VENUES, (venue) => this.fromStart(() => replayDay(this.rangeFixture(venue))));
    const farmedDay = await this.fromStart(() => measureFarmedDay(this.rangeFixture("tickwork")));
    return {
      range,
      extensions: await this.measureRows(EXTENSION_ROWS),
      bins: await this.measureRows(BIN_ROWS, range),
      escrow: await this.measureRows(ESCROW_ROWS),
      farmed: [farmedDay, ...(await this.measureRows(FARMED_ROWS))],
      incentives: await this.measureRows(INCENTIVE_ROWS),
      day: summariseDay(day),
      lists,
    };
  }

  /** Runs one of `SEPARATE_ROWS` on one of its venues, and leaves its transactions on the chain. */
  run(id: string, venue: VenueName): Promise<Measurement> {
    const hasId = (row: AnyRow): boolean => row.id === id;
    return this.fromStart(async () => {
      const measured =
        [...RANGE_ROWS, ...EXTENSION_ROWS, ...FARMED_ROWS].find(hasId)?.run(this.rangeFixture(venue)) ??
        (isVariant(venue) ? BIN_ROWS.find(hasId)?.run(this.bins.as(venue)) : undefined) ??
        ESCROW_ROWS.find(hasId)?.run(this.escrow) ??
        INCENTIVE_ROWS.find(hasId)?.run(this.incentives);
      if (!measured) throw new Error(`There is no row "${id}" on ${venue}.`);
      return measured;
    });
  }

  /** @param range The results from which a row borrows the peers' figures. */
  private async measureRows(rows: AnyRow[], range: RowResult[] = []): Promise<RowResult[]> {
    const results: RowResult[] = [];
    for (const row of rows) {
      const measured = await onEach(row.alsoOn ?? [], (venue) => this.run(row.id, venue));
      checkSameWork(row, measured);
      const beside = range.find((result) => result.row.id === row.beside);
      const figures = (unit: "gas" | "bytes"): ByVenue<number> => ({
        ...mapVenues(measured, (cost) => cost[unit]),
        ...(beside && { v3: beside[unit].v3, v4: beside[unit].v4 }),
      });
      results.push({ row, gas: figures("gas"), bytes: figures("bytes") });
    }
    return results;
  }

  private rangeFixture(venue: VenueName): RangeFixture {
    return new RangeFixture(this.env, this.venues[venue], !isVariant(venue));
  }

  private async fromStart<T>(run: () => Promise<T>): Promise<T> {
    await this.start.restore();
    return run();
  }
}

/** Runs on the default deployment, and then on each of the others in turn. */
async function onEach<T>(others: readonly VenueName[], run: (venue: VenueName) => Promise<T>): Promise<ByVenue<T>> {
  const results: ByVenue<T> = { tickwork: await run("tickwork") };
  for (const venue of others) results[venue] = await run(venue);
  return results;
}
