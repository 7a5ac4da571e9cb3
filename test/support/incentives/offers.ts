import { AbiCoder, keccak256, toBeHex, ZeroHash, type BaseContract } from "ethers";

export const OfferKind = { Farm: 0, Budget: 1, Bribe: 2 } as const;

export interface Offer {
  kind: number;
  farm: string;
  token: string;
  quorum: bigint;
}

type Addressed = string | Pick<BaseContract, "target">;

const addressOf = (named: Addressed): string => (typeof named === "string" ? named : (named.target as string));

function offerOf(kind: number, farm: string, token: Addressed, quorum = 0n): Offer {
  return { kind, farm, token: addressOf(token), quorum };
}

export const farmOffer = (farm: string, token: Addressed): Offer => offerOf(OfferKind.Farm, farm, token);
export const budgetOffer = (token: Addressed): Offer => offerOf(OfferKind.Budget, ZeroHash, token);
export const bribeOffer = (farm: string, token: Addressed, quorum = 1n): Offer =>
  offerOf(OfferKind.Bribe, farm, token, quorum);

const hashOf = (types: string[], values: unknown[]): string =>
  keccak256(AbiCoder.defaultAbiCoder().encode(types, values));

export const offerIdOf = ({ kind, farm, token, quorum }: Offer): string =>
  hashOf(["uint8", "bytes32", "address", "uint256"], [kind, farm, token, quorum]);

/** A bin farm's id. */
export const farmIdOf = (pool: Addressed, binIds: readonly number[], weights: readonly bigint[]): string =>
  toBeHex(BigInt(hashOf(["address", "uint32[]", "uint256[]"], [addressOf(pool), binIds, weights])) >> 96n, 32);
