import type { AddressLike } from "ethers";
import * as v from "valibot";
import { PERCENTAGE_ONE } from "../engine/common/shares";
import { anything } from "../values/schemas";

export const share = v.pipe(
  v.bigint("a bigint, such as 0n or 10n ** 11n for 10%"),
  v.check((value) => value >= 0n && value <= PERCENTAGE_ONE, `from 0 to ${PERCENTAGE_ONE} (100%)`),
);

/** `contractAt` and `tokenAt` check these, since that takes the chain. */
export const contract = v.optional(anything<AddressLike>());
