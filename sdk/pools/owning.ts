// The options that positions of both engines share.
import type { Addressable } from "ethers";
import type { Id } from "../common/ids";
import { account } from "../common/options";
import { token } from "../tokens/naming";
import type { QuoteTokenOption } from "./listing";

export interface OwnerOptions extends QuoteTokenOption {
  /** The default is the signer. */
  owner?: string | Addressable;
}

export interface TransferOptions {
  id: Id;
  recipient: string | Addressable;
}

export const OWNER_OPTIONS = { owner: account.optional(), quote: token.optional() };
