// The options that positions of both engines share.
import type { Addressable } from "ethers";
import { OWNER_OPTIONS, type OwnerOptions } from "../chain/owner";
import type { Id } from "../common/ids";
import { token } from "../tokens/naming";
import type { QuoteTokenOption } from "./listing";

export interface ReadPositionsOptions extends OwnerOptions, QuoteTokenOption {}

export interface TransferPositionOptions {
  id: Id;
  recipient: string | Addressable;
}

export const POSITION_OPTIONS = { ...OWNER_OPTIONS, quote: token.optional() };
