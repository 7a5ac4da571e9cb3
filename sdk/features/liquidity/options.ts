// The options that positions of both engines share.
import type { Addressable } from "ethers";
import * as v from "valibot";
import { OWNER_OPTIONS, type OwnerOptions } from "../../client/owner";
import type { QuoteTokenOption } from "../../pools/listing";
import type { Id } from "../../values/ids";
import { token } from "../../values/token";

export interface ReadPositionsOptions extends OwnerOptions, QuoteTokenOption {}

export interface TransferPositionOptions {
  id: Id;
  recipient: string | Addressable;
}

export const POSITION_OPTIONS = { ...OWNER_OPTIONS, quote: v.optional(token) };
