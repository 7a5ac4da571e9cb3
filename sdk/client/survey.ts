// The quoter's packed answers about many pools, which `ISurvey` describes.
import { ifPresent, type View } from "./view";

/** The range pools, the open bin pools and the permissioned ones. */
export const LISTS = [0, 1, 2] as const;
export type List = (typeof LISTS)[number];

/** The hooked range pools. The quoter does not list them, but surveys them by slots of their own. */
export const HOOKED = 3;
const FIRST_HOOKED_SLOT = 2 ** 31;

/** The least number that takes more than a byte. */
const LONG = 224;

export function slotOf(list: List | typeof HOOKED, index: number): number {
  return list === HOOKED ? FIRST_HOOKED_SLOT + index : LISTS.length * index + list;
}

/** The quoter, for a call that needs most of a request's gas. In a batch it would hold up the calls behind it. */
export function quoterApart({ runner, quoter }: View): View["quoter"] {
  return quoter.connect(runner.apart());
}

/** Gives `undefined` if the quoter is too old to answer, or the node allows it too little gas. */
export async function askSurvey(view: View, slots: number[], depth: number): Promise<Fields[] | undefined> {
  const packed = `0x${slots.map((slot) => slot.toString(16).padStart(8, "0")).join("")}`;
  const answer = await ifPresent(quoterApart(view).surveyPools(packed, depth));
  return answer === undefined ? undefined : unpack(answer);
}

/** The numbers of one record, to be taken in order. */
export class Fields {
  private place = 0;

  constructor(private readonly values: bigint[]) {}

  get isEmpty(): boolean {
    return this.values.length === 0;
  }

  next(): bigint {
    return this.values[this.place++] as bigint;
  }

  number(): number {
    return Number(this.next());
  }

  flag(): boolean {
    return this.next() === 1n;
  }

  signed(): bigint {
    const value = this.next();
    return value % 2n === 0n ? value / 2n : -(value + 1n) / 2n;
  }
}

export function unpack(hex: string): Fields[] {
  let place = "0x".length;
  const take = (bytes: number): bigint => BigInt(`0x${hex.slice(place, (place += 2 * bytes))}`);
  const takeNumber = (): bigint => {
    const head = take(1);
    return head < LONG ? head : take(Number(head) - LONG + 1);
  };
  const records: Fields[] = [];
  while (place < hex.length) records.push(new Fields(Array.from({ length: Number(takeNumber()) }, takeNumber)));
  return records;
}
