import { AbiCoder, keccak256, ZeroHash } from "ethers";
import { max, sum } from "../../base/integers";

/** In the order of the contract's numbers. */
const KINDS = ["farm", "budget", "bribe"] as const;

export type OfferKind = (typeof KINDS)[number];

export const Kind = { Farm: 0, Budget: 1, Bribe: 2 } as const;

/** What is paid for, and in what, as the contract takes it. */
export interface Offer {
  kind: number;
  farm: string;
  token: string;
  quorum: bigint;
}

/** Something in an offer's token, such as a pot or what is due from it. */
export interface Lot {
  offer: Offer;
  units: bigint;
}

/** An offer's pots by week, as far as the logs tell. */
export interface Schedule {
  offer: Offer;
  pots: Map<bigint, bigint>;
}

export function farmOffer(farm: string, token: string): Offer {
  return { kind: Kind.Farm, farm, token, quorum: 0n };
}

export function budgetOffer(token: string): Offer {
  return { kind: Kind.Budget, farm: ZeroHash, token, quorum: 0n };
}

export function kindOf({ kind }: Offer): OfferKind {
  return KINDS[kind] as OfferKind;
}

export function offerIdOf({ kind, farm, token, quorum }: Offer): string {
  const types = ["uint8", "bytes32", "address", "uint256"];
  return keccak256(AbiCoder.defaultAbiCoder().encode(types, [kind, farm, token, quorum]));
}

/** What a farm's votes give it of a budget, rounded down as the contract does. */
export function partByVotes(amount: bigint, votes: bigint, total: bigint): bigint {
  return votes === 0n ? 0n : (amount * votes) / total;
}

/** What some of a farm's votes get of a bribe's pot. By default they are all its votes, and so get the most. */
export function partOfBribe(pot: bigint, quorum: bigint, votes: bigint, forFarm: bigint = votes): bigint {
  return partByVotes(pot, votes, max(forFarm, quorum));
}

/** All of a schedule's pots together. */
export function lotOf(schedule: Schedule): Schedule & Lot {
  return { ...schedule, units: sum([...schedule.pots.values()]) };
}
