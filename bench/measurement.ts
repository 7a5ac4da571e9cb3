import { time } from "@nomicfoundation/hardhat-network-helpers";
import { dataLength } from "ethers";
import type { Environment } from "./environment";
import { sum } from "./numbers";
import type { ByVenue, VenueName } from "./variants";
import type { PendingTransaction } from "./venues/venue";

export const BLOCK_SECONDS = 12;

/** What one measured transaction cost and moved, or several in all. */
export interface Cost {
  hashes: string[];
  gas: number;
  /** The length of the calldata. */
  bytes: number;
  /** The change in each of the user's balances, gas aside. */
  moved: bigint[];
}

/** A cost, and what was done for it. */
export interface Measurement<Work = object> extends Cost {
  work: Work;
}

export interface RowName {
  id: string;
  title: string;
}

export interface Row<Fixture, Work> extends RowName {
  /** The variants and peers that run it, besides the default deployment. */
  alsoOn?: readonly VenueName[];
  /** The range pools' row whose Uniswap figures stand beside this one. */
  beside?: string;
  /** What it must do on every venue. Whatever is left out must be the number 0. */
  work?: Partial<Work>;
  run(fixture: Fixture): Promise<Measurement<Work>>;
}

export interface RowResult {
  row: RowName;
  gas: ByVenue<number>;
  bytes: ByVenue<number>;
}

/** Sends a transaction to be measured. A block's time passes first, or writing a clock would look free. */
export async function measureCost(env: Environment, action: () => PendingTransaction): Promise<Cost> {
  const before = await env.balances();
  await time.increase(BLOCK_SECONDS);
  const sent = await action();
  const receipt = await sent.wait();
  if (!receipt) throw new Error("The measured transaction has no receipt.");

  const gasMoney = receipt.from === env.user.address ? receipt.fee : 0n;
  const moved = (await env.balances()).map((balance, i) => balance - (before[i] ?? 0n) + (i === 0 ? gasMoney : 0n));
  return { hashes: [sent.hash], gas: Number(receipt.gasUsed), bytes: dataLength(sent.data), moved };
}

/** Several transactions as one measurement. */
export function addUp<Work extends Record<keyof Work, number>>(steps: Measurement<Work>[]): Measurement<Work> {
  const [first] = steps;
  if (!first) throw new Error("There is nothing to add up.");
  const kindsOfWork = Object.keys(first.work) as (keyof Work)[];
  return {
    hashes: steps.flatMap(({ hashes }) => hashes),
    gas: sum(steps.map(({ gas }) => gas)),
    bytes: sum(steps.map(({ bytes }) => bytes)),
    moved: first.moved.map((_, i) => steps.reduce((total, { moved }) => total + (moved[i] ?? 0n), 0n)),
    work: Object.fromEntries(kindsOfWork.map((kind) => [kind, sum(steps.map(({ work }) => work[kind]))])) as Work,
  };
}
