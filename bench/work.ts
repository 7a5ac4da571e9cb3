import type { TransactionReceipt } from "ethers";

/** A measured transaction. */
export interface Cost {
  hash: string;
  gas: number;
}

export function costOf({ hash, gasUsed }: TransactionReceipt): Cost {
  return { hash, gas: Number(gasUsed) };
}

/** What a measured transaction cost, and what it did. */
export interface Effort<Work> extends Cost {
  work: Work;
}

/** A row that only Tickwork plays, so that it is checked against its stated work instead of against the peers. */
export interface OwnRow<Stage, Work> {
  id: string;
  title: string;
  /** The range pools' row whose Uniswap figures stand beside this one. */
  beside?: string;
  /** What the measured transaction must do. Whatever is left out must be the number 0. */
  work?: Partial<Work>;
  play(stage: Stage): Promise<Effort<Work>>;
}
