import { time } from "@nomicfoundation/hardhat-network-helpers";
import type { TransactionReceipt } from "ethers";
import type { PendingTransaction } from "./venues/venue";

export const BLOCK_SECONDS = 12;

/** Sends a transaction to be measured. A block's time passes first, or writing a clock would look free. */
export async function mineNextBlock(action: () => PendingTransaction): Promise<TransactionReceipt> {
  await time.increase(BLOCK_SECONDS);
  const receipt = await (await action()).wait();
  if (!receipt) throw new Error("The measured transaction has no receipt.");
  return receipt;
}

/** A measured transaction. */
export interface Cost {
  hash: string;
  gas: number;
}

export function costOf({ hash, gasUsed }: TransactionReceipt): Cost {
  return { hash, gas: Number(gasUsed) };
}

/** What a measured transaction cost, and what it did. */
export interface Measurement<Work> extends Cost {
  work: Work;
}

/** A row that only Tickwork runs, so that it is checked against its stated work instead of against the peers. */
export interface TickworkRow<Fixture, Work> {
  id: string;
  title: string;
  /** The range pools' row whose Uniswap figures stand beside this one. */
  beside?: string;
  /** What the measured transaction must do. Whatever is left out must be the number 0. */
  work?: Partial<Work>;
  run(fixture: Fixture): Promise<Measurement<Work>>;
}

export type ByVenue<T> = Record<"tickwork" | "v3" | "v4", T>;

/** A row's gas on Tickwork, and on each peer that runs it. */
export interface RowResult {
  row: { id: string; title: string; crosses?: number };
  gas: Pick<ByVenue<number>, "tickwork"> & Partial<ByVenue<number>>;
}
