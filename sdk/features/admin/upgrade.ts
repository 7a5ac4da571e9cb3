import { resolveAddress, type Addressable } from "ethers";
import type { Clamm } from "../../abi/types";
import { TickworkError } from "../../base/error";
import { defineAction, type Action } from "../../client/actions/action";
import { readImplementation } from "../../client/extensions";
import type { View } from "../../client/view";
import { isWrongContract } from "../../rpc/explain";
import { account, invalidOption } from "../../values/options";
import { checkAdmin } from "./roles";

export interface UpgradeRangePoolsOptions {
  /** A `ClammUpgradeable` that has been deployed. */
  implementation: string | Addressable;
}

export const ONE_WAY_UPGRADE =
  "An upgrade is one-way: the new code will refuse to go back to an earlier generation, such as release 0.1.0.";

/**
 * Replaces the code of upgradeable range pools, and warns first that it is one-way. Code of an earlier generation is
 * refused, but nothing checks that the new code keeps the storage layout.
 *
 * @example
 * await upgradeRangePools(exchange, { implementation });
 */
export const upgradeRangePools: Action<UpgradeRangePoolsOptions, { implementation: string }> = defineAction(
  { implementation: account },
  async (context, options) => {
    const implementation = await resolveAddress(options.implementation);
    await checkUpgrader(context, context.account);
    await checkGeneration(context, implementation);
    const contract = context.exchange.contracts.clamm;
    const message = `Replace the range pools' code with that at ${implementation}`;
    return {
      calls: [{ contract, steps: [contract.interface.encodeFunctionData("setCode", [implementation])] }],
      warnings: [ONE_WAY_UPGRADE],
      expected: { result: { implementation }, movements: [], message },
    };
  },
);

export async function checkUpgrader(view: View, account: string): Promise<void> {
  if (!(await readImplementation(view))) {
    throw invalidOption("These range pools are immutable.", "Only an upgradeable deployment can be upgraded.");
  }
  await checkAdmin(view, account, ["range"]);
}

/** The contract refuses older code too, but with the error that it has for any other unfit address. */
async function checkGeneration({ clamm }: View, implementation: string): Promise<void> {
  const codes = [clamm, clamm.attach(implementation) as Clamm];
  const [current = 0n, target] = await Promise.all(codes.map(readGeneration));
  if ((target ?? 0n) >= current) return;

  const found = target === undefined ? "reports no generation" : `is of generation ${target}`;
  const sentence = `The range pools' code is of generation ${current}, and ${implementation} ${found}.`;
  const remedy = "Upgrades are one-way. Give a ClammUpgradeable of that generation or a later one.";
  throw new TickworkError("SetCodeHashError", sentence, remedy, { args: [implementation] });
}

function readGeneration(code: Clamm): Promise<bigint | undefined> {
  return code.generation().catch((error: unknown) => (isWrongContract(error) ? undefined : Promise.reject(error)));
}
