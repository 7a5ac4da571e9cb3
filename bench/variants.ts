/** The ways in which Tickwork is set up and called. The first is the default deployment, and gives each headline. */
export const VARIANTS = {
  tickwork: { timed: true, packed: true },
  untimed: { timed: false, packed: true },
  released: { timed: true, packed: false },
} as const;

export const PEERS = ["v3", "v4"] as const;

export type Variant = keyof typeof VARIANTS;
export type VenueName = Variant | (typeof PEERS)[number];

/** Every row has a headline, and only some have the other variants or the peers. */
export type ByVenue<T> = { tickwork: T } & Partial<Record<VenueName, T>>;

export function isVariant(venue: string): venue is Variant {
  return Object.hasOwn(VARIANTS, venue);
}

export function mapVenues<T, U>(values: ByVenue<T>, map: (value: T) => U): ByVenue<U> {
  return Object.fromEntries(Object.entries(values).map(([venue, value]) => [venue, map(value)])) as ByVenue<U>;
}

/** What the snapshot, the checks and the profiler call one of our figures: "S3" for a headline, or "S3.untimed". */
export function figureName(id: string, variant: Variant): string {
  return variant === "tickwork" ? id : `${id}.${variant}`;
}

/** Our own figures among those of some rows, by name. */
export function figuresOf(rows: Record<string, ByVenue<number>>): Record<string, number> {
  const named = Object.entries(rows).flatMap(([id, figures]) =>
    Object.entries(figures).flatMap(([venue, figure]) => (isVariant(venue) ? [[figureName(id, venue), figure]] : [])),
  );
  return Object.fromEntries(named) as Record<string, number>;
}
