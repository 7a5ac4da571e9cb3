import type { AddressLike } from "ethers";
import * as z from "zod/mini";
import { PERCENTAGE_ONE } from "../engine/common/shares";

export const share = z
  .bigint("a bigint, such as 0n or 10n ** 11n for 10%")
  .check(z.refine((value) => value >= 0n && value <= PERCENTAGE_ONE, `from 0 to ${PERCENTAGE_ONE} (100%)`));

/** `contractAt` and `tokenAt` check these, since that takes the chain. */
export const contract = z.optional(z.custom<AddressLike | undefined>());
