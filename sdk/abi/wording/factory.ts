import type { Wording } from "../../base/wording";
import { account, isZero } from "./values";

/** The errors of deploying the bin factory, and of handing it over. */
export const FACTORY_WORDING = {
  FactoryWrongPoolCode: (hash) => [
    `The factory was not deployed for pool code with the hash ${hash}.`,
    "Pass BinPool's creation code from the version of Tickwork that deployed the factory.",
  ],
  FactoryNotPendingOwner: (caller, pending) => [
    `The bin factory is on offer to ${isZero(pending) ? "nobody" : account(pending)}, ` +
      `and the caller is ${account(caller)}.`,
    "Accept from the account that it was offered to, or have its owner make a new offer.",
  ],
} satisfies Wording;
