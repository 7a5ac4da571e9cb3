// Reaching the incentives, and whether the range pools have the meter that their farms need.
import { ZeroHash } from "ethers";
import type { Incentives } from "../abi/types";
import { TickworkError } from "../base/error";
import { explainError, isWrongContract } from "../rpc/explain";
import { requireContract } from "./exchange";
import { howToRenew } from "./extensions";
import type { View } from "./view";

/** The two contracts, with their views batched at the view's block. It throws if the deployment lacks them. */
export function incentivesIn({ exchange, runner }: View): Incentives {
  return {
    rewards: requireContract(exchange, "rewards").connect(runner),
    binFarms: requireContract(exchange, "binFarms").connect(runner),
  };
}

/** Those of release 0.1.0 have none. No pool has the id that is asked about, which only a meter can say. */
export async function hasMeter({ clamm }: Pick<View, "clamm">): Promise<boolean> {
  try {
    await clamm.getMeterEnd(ZeroHash);
    return true;
  } catch (error) {
    if (!isWrongContract(error)) throw error;
    return explainError(error).code === "FarmNotFound";
  }
}

export const NO_METER = "These range pools have no meter, so they cannot be farmed, though the bin pools can.";

export async function requireMeter(view: View): Promise<void> {
  if (await hasMeter(view)) return;
  throw new TickworkError("NotSupported", NO_METER, await howToRenew(view, "only a new deployment's can be"));
}
