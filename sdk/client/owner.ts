import { resolveAddress, type Addressable } from "ethers";
import * as v from "valibot";
import { TickworkError } from "../base/error";
import { account } from "../values/options";
import type { Exchange } from "./exchange";

export interface OwnerOptions {
  /** The default is the signer. */
  owner?: string | Addressable;
}

export const OWNER_OPTIONS = { owner: v.optional(account) };

/** The account that a reading is about: the one named, or else the signer's. */
export async function ownerOf(exchange: Exchange, owner: string | Addressable | undefined): Promise<string> {
  const address = owner === undefined ? exchange.account : await resolveAddress(owner);
  if (address) return address;
  throw new TickworkError("NoSigner", "The exchange has no signer, and no owner is named.", "Pass the owner option.");
}
