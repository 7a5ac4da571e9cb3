// Weeks are named by their first second, and amounts are in the tokens' own units.
import type { OfferKind } from "../incentives/offers";
import type { BinStakeRecord } from "./bin-pool";

/** A meter that has ever run. */
export interface MeterRecord {
  farm: string;
  /** The last week that it counts, which may be past. */
  lastWeek: bigint;
}

/** A bin farm, with all the shares that back its units. */
export interface BinFarmRecord extends BinStakeRecord {
  id: string;
  /** As it was created. A moving bin may have merged since. */
  binIds: number[];
  weights: bigint[];
  supply: bigint;
  holders: { owner: string; units: bigint }[];
}

/** An offer that has been funded, or has paid out of a budget. */
export interface OfferRecord {
  id: string;
  kind: OfferKind;
  /** Zero in a budget. */
  farm: string;
  token: string;
  quorum: bigint;
  /** Its own, less what has been cancelled, from the first week on. A farm's pots also have what votes give it. */
  funding: FundingRecord[];
  /** Each list is from the oldest on, without the calls that paid nothing. */
  claims: ClaimRecord[];
  refunds: PaymentRecord[];
  cancellations: PaymentRecord[];
}

export interface FundingRecord {
  week: bigint;
  refundee: string;
  amount: bigint;
}

export interface PaymentRecord {
  block: number;
  /** Who was due it, and who was paid. */
  account: string;
  recipient: string;
  firstWeek: bigint;
  weekCount: bigint;
  amount: bigint;
}

export interface ClaimRecord extends PaymentRecord {
  /** The range position that earned it. Zero for a bin farm or a bribe. */
  positionId: bigint;
}

/** What a voter's votes for a farm came to in one week. */
export interface VoteRecord {
  week: bigint;
  voter: string;
  farm: string;
  votes: bigint;
}

/** Without incentives, a deployment has at most meters. */
export interface IncentivesHistory {
  meters: MeterRecord[];
  binFarms: BinFarmRecord[];
  offers: OfferRecord[];
  votes: VoteRecord[];
  /** Those that can gain votes. */
  listedFarms: string[];
}
