// What the steps of a job cost. Forks and chains price code and storage differently, so every price is the node's.
import { concat, dataLength, id, toBeHex, type Provider } from "ethers";
import { max } from "../base/integers";
import { chunksOf } from "../base/lists";
import { isRevert } from "../rpc/explain";
import { dataFeeOf } from "../rpc/fees";
import { estimateGas } from "../rpc/gas";
import type { BlockStamp } from "../rpc/timeline";
import type { Request, Work } from "./builder";

/** A step that is still to be mined. */
export interface Step {
  work: Work;
  /** Absent if it can be made only from contracts that are not there yet. */
  request?: Pick<Request, "data"> & Partial<Request>;
  /** Whether a node's estimate of it would mean anything. A call to a missing contract just succeeds. */
  canBeEstimated: boolean;
}

/** In gas, as the node charges it. */
interface Prices {
  /** Of a transaction that creates an empty contract. */
  creation: bigint;
  /** Of sending a byte, and storing it as code. */
  byte: bigint;
  /** Of writing a slot for the first time. */
  slot: bigint;
}

/** Enough that the few percent by which a node rounds an estimate up do not hide a price. */
const PROBED_BYTES = 4_096;
const PROBED_SLOTS = 16;
/** Room for what a constructor writes. */
const CONSTRUCTOR_SLOTS = 6n;
/** A call's `Work` is in Cancun's gas, in which a new slot is this much. It is only the unit. */
const WORK_PER_SLOT = 22_100n;
const ESTIMATES_TOGETHER = 6;
/** Stands in for the data of a call that cannot be made yet. */
const USUAL_CALL_BYTES = 512;

/** The gas of each step: the node's estimate if it can give one, and otherwise the step's size at the node's prices. */
export async function gasOf(provider: Provider, from: string, steps: Step[], block: BlockStamp): Promise<bigint[]> {
  const estimate = (request: Step["request"]): Promise<bigint> => estimateGas(provider, { ...request, from }, block);
  let prices: Promise<Prices> | undefined;
  const gasOfStep = async ({ work, request, canBeEstimated }: Step): Promise<bigint> => {
    try {
      if (canBeEstimated) return await estimate(request);
    } catch (error) {
      // A constructor may call a contract of an earlier step.
      if (!isRevert(error)) throw error;
    }
    return priced(work, await (prices ??= measurePrices((data) => estimate({ data }))));
  };

  const gas: bigint[] = [];
  for (const some of chunksOf(steps, ESTIMATES_TOGETHER)) gas.push(...(await Promise.all(some.map(gasOfStep))));
  return gas;
}

/** What a rollup would charge, in wei, for publishing the steps. */
export function dataFeeOfSteps(provider: Provider, steps: Step[], block: BlockStamp): Promise<bigint> {
  const standIn = { data: noise(USUAL_CALL_BYTES) };
  return dataFeeOf(
    provider,
    steps.map(({ request }) => request ?? standIn),
    block,
  );
}

/** It errs upward: all of a creation's data counts as code, and all of a call's work as new slots. */
function priced(work: Work, { creation, byte, slot }: Prices): bigint {
  if (typeof work === "bigint") return max(work, (work * slot) / WORK_PER_SLOT);
  return creation + byte * BigInt(dataLength(work.creationCode)) + slot * CONSTRUCTOR_SLOTS;
}

/** From three creations, which are estimated and never sent. */
async function measurePrices(estimate: (data: string) => Promise<bigint>): Promise<Prices> {
  // PUSH2 length, DUP1, PUSH1 10, PUSH0, CODECOPY, PUSH0, RETURN: what follows becomes the code, and starts with STOP.
  const storing = concat(["0x61", toBeHex(PROBED_BYTES, 2), "0x80600a5f395ff3", "0x00", noise(PROBED_BYTES - 1)]);
  // PUSH1 1, PUSH1 slot, SSTORE
  const writing = concat(
    Array.from({ length: PROBED_SLOTS }, (_, slot) => concat(["0x600160", toBeHex(slot), "0x55"])),
  );
  const [creation, withCode, withSlots] = await Promise.all([estimate("0x00"), estimate(storing), estimate(writing)]);
  return {
    creation,
    byte: max(withCode - creation, 0n) / BigInt(PROBED_BYTES),
    slot: max(withSlots - creation, 0n) / BigInt(PROBED_SLOTS),
  };
}

/** Bytes that no rollup can compress. */
function noise(length: number): string {
  return concat(Array.from({ length: Math.ceil(length / 32) }, (_, word) => id(`${word}`))).slice(0, 2 + 2 * length);
}
