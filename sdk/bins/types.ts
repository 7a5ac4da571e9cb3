export type { BinFactory } from "../../typechain-types/contracts/bins/BinFactory";
export type { IBinPool as BinPool } from "../../typechain-types/contracts/interfaces/IBinPool";
export type {
  BinPositions,
  DepositStruct as BinDeposit,
  PayoutStruct as BinPayout,
} from "../../typechain-types/contracts/periphery/BinPositions";
export type { BinQuoter } from "../../typechain-types/contracts/periphery/BinQuoter";
export type { HopStruct as Hop, Router } from "../../typechain-types/contracts/periphery/Router";

/** Which way a bin follows the price. Right is upward. */
export enum BinKind {
  Static,
  Right,
  Left,
  Both,
}

/** How a deposit is spread over its ticks. */
export enum Shape {
  Single,
  Flat,
  Bell,
}
