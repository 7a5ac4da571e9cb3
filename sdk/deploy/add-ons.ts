import { ZeroAddress } from "ethers";
import type { CoreName, OptionalName } from "../abi/contracts";
import type { ProtocolPlan } from "../records/plan";
import { childOf, type Builder } from "./builder";
import { buildIncentives } from "./incentives";

/** Optional contracts that are deployed together. A new deployment has every add-on, and an older one can gain them. */
export interface AddOn {
  contracts: OptionalName[];
  /** Creates or notes each contract under its own name. It must change nothing that is there already. */
  build(builder: Builder, core: CoreAddresses, plan: ProtocolPlan): Promise<Partial<Record<OptionalName, string>>>;
}

/** A new deployment creates the distributor after its add-ons. `owner` is the range pools' admin, who gets any role. */
type CoreAddresses = Record<Exclude<CoreName, "distributor"> | "owner", string>;

export const ADD_ONS: AddOn[] = [
  { contracts: ["governor", "timelock"], build: buildGovernance },
  { contracts: ["binFarms", "rewards"], build: buildIncentives },
];

async function buildGovernance(
  builder: Builder,
  { escrow }: CoreAddresses,
  { governance }: ProtocolPlan,
): Promise<Record<"governor" | "timelock", string>> {
  const { quorumFloor, ...rules } = governance;
  const governor = await (quorumFloor === undefined
    ? builder.create("governor", "EscrowGovernor", escrow, rules)
    : builder.create("governor", "CustomFloorGovernor", escrow, rules, quorumFloor));
  const timelock = childOf(governor);
  await builder.note(
    "timelock",
    timelock,
    "TimelockController",
    governance.timelockDelay,
    [governor],
    [governor],
    ZeroAddress,
  );
  return { governor, timelock };
}
