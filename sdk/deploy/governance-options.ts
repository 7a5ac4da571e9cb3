import type { Signer } from "ethers";
import * as v from "valibot";
import { IERC20Metadata__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata__factory";
import { phrase, term } from "../base/phrase";
import type { ProtocolPlan } from "../records/plan";
import { group, invalidOption, units, wholeNumber } from "../values/options";
import { parseAmount } from "../values/units";
import { probe } from "./addresses";

/** The rules that governance starts with. Each time is in seconds, and at most a year. */
export interface GovernanceOptions {
  /** From a proposal to the snapshot of votes. The default is a day. */
  votingDelay?: number;
  /** For which a ballot is open. The default is a week, and the least a minute. */
  votingPeriod?: number;
  /** From queueing a proposal to executing it. The default is two days. */
  timelockDelay?: number;
  /** The votes needed to propose. The default is a thousandth of the base token's supply. */
  proposalThreshold?: bigint;
  /** The part of all votes that must be cast in favour or as abstentions. The default is 4, and the most 50. */
  quorumPercent?: number;
  /**
   * While there are fewer votes than this, the quorum is its part of this. A string counts whole votes, and a bigint
   * the smallest units. The default is the base token's supply when the governor is deployed. It can never be changed.
   */
  quorumFloor?: bigint | string;
}

// The limits keep out rules under which no proposal could pass, not even one to mend them.
const MINUTE = 60;
const DAY = 86_400;
const YEAR = 365 * DAY;
const MAX_QUORUM_PERCENT = 50;
/** Just under what the longest lockup gives at deployment. */
const VOTES_PER_TOKEN = 5n;
const NEW_TOKEN_DECIMALS = 18;

const FLOOR = term.option("governance.quorumFloor");

export const GOVERNANCE_OPTIONS = group({
  votingDelay: v.optional(wholeNumber(0, YEAR, "seconds"), DAY),
  votingPeriod: v.optional(wholeNumber(MINUTE, YEAR, "seconds"), 7 * DAY),
  timelockDelay: v.optional(wholeNumber(0, YEAR, "seconds"), 2 * DAY),
  proposalThreshold: v.optional(units(0n, 208n)),
  quorumPercent: v.optional(wholeNumber(0, MAX_QUORUM_PERCENT, "percent"), 4),
  quorumFloor: v.optional(
    v.custom<bigint | string>(
      (value) => typeof value === "string" || typeof value === "bigint",
      'a string of whole votes, such as "250000", or a bigint of smallest units',
    ),
  ),
});

/** The rest of the plan, as far as governance depends on it. */
type Setting = Pick<ProtocolPlan, "baseToken" | "newToken" | "handToTimelock">;

/** Fills in what depends on the token to lock, and warns of a quorum that its whole supply could not meet. */
export async function planGovernance(
  signer: Signer,
  { quorumFloor: floor, ...rules }: v.InferOutput<typeof GOVERNANCE_OPTIONS>,
  { baseToken, newToken, handToTimelock }: Setting,
  warn: (message: string) => void,
): Promise<ProtocolPlan["governance"]> {
  const supply = baseToken ? await askToken(signer, baseToken, "totalSupply", "supply") : newToken.supply;
  const proposalThreshold = thresholdFor(supply, rules.proposalThreshold, handToTimelock);
  if (floor === undefined) {
    if (supply === 0n && handToTimelock) {
      warn("None of the token to lock is minted, so the quorum has no floor: the first to lock could pass anything.");
    }
    return { ...rules, proposalThreshold };
  }

  const quorumFloor = await floorInUnits(signer, floor, baseToken);
  const quorum = (quorumFloor * BigInt(rules.quorumPercent)) / 100n;
  if (quorum > supply * VOTES_PER_TOKEN) {
    warn(
      `The quorum's floor cannot be reached: ${rules.quorumPercent}% of it is ${quorum} units of votes, and locking ` +
        `the token's whole supply today gives about ${supply * VOTES_PER_TOKEN}. The floor can never be lowered.`,
    );
  }
  return { ...rules, proposalThreshold, quorumFloor };
}

function askToken(signer: Signer, token: string, method: "totalSupply" | "decimals", what: string): Promise<bigint> {
  const complaint = phrase`${term.option("baseToken")} must be an ERC-20, but ${token} reports no ${what}.`;
  return probe(complaint, () => IERC20Metadata__factory.connect(token, signer)[method]());
}

/** Votes have the decimals of the token that is locked, and their supply has 208 bits. */
async function floorInUnits(signer: Signer, floor: bigint | string, baseToken: string | undefined): Promise<bigint> {
  const decimals = async (): Promise<number> =>
    baseToken ? Number(await askToken(signer, baseToken, "decimals", "decimals")) : NEW_TOKEN_DECIMALS;
  const votes = typeof floor === "string" ? parseAmount(floor, await decimals()) : floor;
  if (votes >= 0n && votes < 2n ** 208n) return votes;
  throw invalidOption(phrase`${FLOOR} must be from 0 to 2^208 - 1 smallest units, but is ${votes}.`);
}

/** A token of which none is minted yet says nothing about what is a fair threshold. */
function thresholdFor(supply: bigint, chosen: bigint | undefined, handToTimelock: boolean): bigint {
  if (chosen === undefined && supply < 1_000n && handToTimelock) {
    throw invalidOption(
      `With a supply of ${supply}, anyone could propose.`,
      phrase`Set ${term.option("governance.proposalThreshold")}.`,
    );
  }
  if (chosen !== undefined && supply > 0n && chosen > supply * VOTES_PER_TOKEN) {
    const most = `${supply * VOTES_PER_TOKEN}, about the votes of the whole supply`;
    throw invalidOption(
      phrase`${term.option("governance.proposalThreshold")} must be at most ${most}, but is ${chosen}.`,
    );
  }
  return chosen ?? supply / 1_000n;
}
