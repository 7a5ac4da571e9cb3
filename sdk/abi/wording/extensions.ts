import type { Wording } from "../../base/wording";
import { account } from "./values";

/** The errors of the contracts that build on the range pools. */
export const EXTENSION_WORDING = {
  // The price feed
  UnsupportedPair: (base, quote) => [
    `The feed has no price of ${account(base)} in ${account(quote)}.`,
    "Name its pool's two tokens, with 0xEeee…EEeE for the native coin.",
  ],
  HookedPool: (hook) => [
    `The pool's hook, ${account(hook)}, could freeze its price, so it can have no feed.`,
    "Use a pool without a hook.",
  ],

  // The sample hooks
  NotAllowed: (address) => [`The allowlist lacks ${account(address)}.`, "Ask the hook's owner to call setAllowed."],
  HalfLifeIsZero: () => ["A volatility fee cannot have a half-life of zero.", "Use at least one second."],
} satisfies Wording;
