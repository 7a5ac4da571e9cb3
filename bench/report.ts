import { everyRowOf, type Results } from "./benchmark";
import type { RowResult } from "./measurement";
import { formatTable, grouped, type Table } from "./tables";
import { TARGETS } from "./targets";
import { PEERS, VARIANTS, type Variant, type VenueName } from "./variants";

const HEADINGS = {
  range: "Range pools",
  extensions: "Tabs, tokens, orders, the oracle and hooks",
  day: "A day of trading",
  bins: "Bin pools",
  escrow: "Escrow and fees",
  farmed: "In a farmed range pool",
  incentives: "Farms, votes and bribes",
  crossings: "A swap, as it crosses more",
  lists: "A position, as its owner's list grows",
  entries: "Packed and released entries",
  calldata: "Bytes of calldata",
  targets: "Targets",
};

type TableName = keyof typeof HEADINGS;

const VENUES: Record<VenueName, string> = {
  tickwork: "Tickwork",
  untimed: "Untimed",
  released: "Released",
  v3: "Uniswap v3",
  v4: "Uniswap v4",
};

const LEGEND = `Each figure is the gas of whole transactions. "Tickwork" is the default deployment: timed pools, and
packed entries where they apply. "Untimed" has pools without a clock, and "Released" calls the first release's entries.
v3 runs through its own router and position manager, and v4 through a minimal router. Beside a bin row stand their
figures for the same kind of trade. A negative figure under "Spare" is a missed target.`;

/** The rows that differ only in how many ticks they cross. */
const CROSSINGS = ["S3", "S4", "S100"];

/** A heading, and each row's cell, which it may lack. */
type Column = [heading: string, cellOf: (result: RowResult) => number | string | undefined];

/** The benchmark's tables, for the terminal and for the page alike. */
export function tablesOf(results: Results): Record<TableName, Table> {
  const rows = everyRowOf(results);
  const besidePeers = [...PEERS.map((peer) => gasOn(peer)), ...PEERS.map((peer) => ratio("tickwork", peer))];
  const bothKinds = [gasOn("tickwork"), gasOn("untimed"), ...besidePeers];
  const lists = results.lists.map(({ length, open, claim, transfer, close }) =>
    [length, open, claim, transfer, close].map(grouped),
  );
  return {
    range: tableOf(results.range, bothKinds),
    extensions: tableOf(results.extensions, [gasOn("tickwork")]),
    day: tableOf(results.day.rows, bothKinds),
    bins: tableOf(results.bins, [gasOn("tickwork"), ...besidePeers]),
    escrow: tableOf(results.escrow, [gasOn("tickwork")]),
    farmed: tableOf(results.farmed, [gasOn("tickwork")]),
    incentives: tableOf(results.incentives, [gasOn("tickwork")]),
    crossings: tableOf(
      rows.filter(({ row }) => CROSSINGS.includes(row.id)),
      [
        gasOn("tickwork", "Timed"),
        gasOn("untimed"),
        gasOn("v4"),
        ratio("tickwork", "v4", "Timed "),
        ratio("untimed", "v4", "Untimed "),
      ],
    ),
    lists: { labels: 1, lines: [["Positions in the list", "Open", "Claim", "Transfer", "Close"], ...lists] },
    entries: tableOf(
      rows.filter(({ gas }) => gas.released !== undefined),
      [gasOn("tickwork", "Packed"), gasOn("released"), ["Saved", ({ gas }) => less(gas.released, gas.tickwork)]],
    ),
    calldata: tableOf(
      rows,
      (["tickwork", "released", ...PEERS] as const).map((venue) => [VENUES[venue], ({ bytes }) => bytes[venue]]),
    ),
    targets: tableOf(
      rows.filter(({ row }) => row.id in TARGETS),
      (Object.keys(VARIANTS) as Variant[]).flatMap(targetOn),
    ),
  };
}

export function formatReport(results: Results): string {
  const tables = tablesOf(results);
  const sections = (Object.keys(HEADINGS) as TableName[]).map(
    (name) => `${HEADINGS[name]}\n${formatTable(tables[name].lines, tables[name].labels)}`,
  );
  return [...sections, LEGEND].join("\n\n");
}

function tableOf(results: RowResult[], columns: Column[]): Table {
  const write = (cell: number | string = ""): string => (typeof cell === "number" ? grouped(cell) : cell);
  const lines = results.map((result) => [
    result.row.id,
    result.row.title,
    ...columns.map(([, cellOf]) => write(cellOf(result))),
  ]);
  return { labels: 2, lines: [["Row", "Transaction", ...columns.map(([heading]) => heading)], ...lines] };
}

function gasOn(venue: VenueName, heading = VENUES[venue]): Column {
  return [heading, ({ gas }) => gas[venue]];
}

function ratio(variant: Variant, peer: VenueName, prefix = ""): Column {
  return [
    `${prefix}÷ ${peer}`,
    ({ gas: { [variant]: ours, [peer]: theirs } }) => ours && theirs && (ours / theirs).toFixed(2),
  ];
}

function targetOn(variant: Variant): Column[] {
  return [
    [VENUES[variant], ({ row }) => TARGETS[row.id]?.[variant]],
    ["Spare", ({ row, gas }) => less(TARGETS[row.id]?.[variant], gas[variant])],
  ];
}

function less(from?: number, taken?: number): number | undefined {
  return from === undefined || taken === undefined ? undefined : from - taken;
}
