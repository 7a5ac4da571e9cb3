import { toUtf8Bytes, type AddressLike } from "ethers";
import * as z from "zod";
import { PERCENTAGE_ONE } from "../clamm/tiers";

/** What fits the name of an EIP-712 domain in OpenZeppelin's contracts. */
const MAX_LABEL_BYTES = 31;

export const share = z
  .bigint("a bigint, such as 0n or 10n ** 11n for 10%")
  .refine((value) => value >= 0n && value <= PERCENTAGE_ONE, `from 0 to ${PERCENTAGE_ONE} (100%)`);

/** A token's name or symbol. */
export const label = z
  .string("a string")
  .trim()
  .refine((text) => !/[\p{Cc}\p{Cs}]/u.test(text), { error: "printable text", abort: true })
  .refine((text) => text !== "" && toUtf8Bytes(text).length <= MAX_LABEL_BYTES, `1 to ${MAX_LABEL_BYTES} bytes long`);

/** `contractAt` and `tokenAt` check these, since that takes the chain. */
export const contract = z.custom<AddressLike | undefined>().optional();
