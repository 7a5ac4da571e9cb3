// Anyone can create a hooked pool, and its hook may refuse or overcharge. So only a hook that the caller lists is used.
import { isAddressable, resolveAddress, type Addressable } from "ethers";
import * as v from "valibot";
import { poolIdOf } from "../abi/keys";
import { TickworkError } from "../base/error";
import { phrase, term, type Phrase } from "../base/phrase";
import { showSome } from "../base/text";
import { hookNumberOf } from "../engine/range/fees";
import type { PoolKey } from "../engine/range/types";
import { account, flag, group } from "../values/options";
import type { Exchange, ListedHook } from "./exchange";
import type { View } from "./view";

/** A hook's address or contract, alone or with whether it is trusted. */
export type HookLike = string | Addressable | { address: string | Addressable; trusted?: boolean };

const IF_ACCEPTED = phrase`if you accept it, name it in ${term.option("hooks")}${term.hint("whenConnecting", " when you connect")}.`;

const LISTING = group({ address: account, trusted: flag });
const BARE = v.pipe(
  account,
  v.transform((address) => ({ address, trusted: false })),
);

export const hookList = v.optional(
  v.array(
    v.lazy((hook) => (typeof hook === "object" && !isAddressable(hook) ? LISTING : BARE)),
    "a list of hooks' addresses or contracts",
  ),
  [],
);

export function resolveHooks(hooks: v.InferOutput<typeof hookList>): Promise<ListedHook[]> {
  return Promise.all(hooks.map(async ({ address, trusted }) => ({ address: await resolveAddress(address), trusted })));
}

export function isListed({ hooks }: Exchange, hook: string | undefined): boolean {
  return hooks.some(({ address }) => address === hook);
}

export function isTrusted({ hooks }: Exchange, hook: string | undefined): boolean {
  return hooks.some(({ address, trusted }) => trusted && address === hook);
}

/** Throws if a range pool has a hook that the exchange does not list. */
export async function checkHookListed({ exchange, clamm }: View, { key }: { key: PoolKey }): Promise<void> {
  if (hookNumberOf(key.feeTier) === 0n) return;
  const { hook } = await clamm.getExtensions(key);
  if (isListed(exchange, hook)) return;
  throw new TickworkError(
    "UnlistedHook",
    `Pool ${poolIdOf(key)} has the hook ${hook}, which is not listed.`,
    phrase`Read its code, and ${IF_ACCEPTED}`,
  );
}

/**
 * What to add to the remedy of a failure that these pools of unlisted hooks might have spared.
 *
 * @param isWhole False if there may be others.
 */
export function hookAdvice(pools: { hook?: string }[], isWhole: boolean): Phrase {
  const hooks = showSome([...new Set(pools.flatMap(({ hook }) => hook ?? []))]);
  if (hooks) return phrase` A pool with an unlisted hook may serve: read the code of ${hooks}, and ${IF_ACCEPTED}`;
  return isWhole ? "" : phrase` A pool with an unlisted hook may serve: read the hook's code, and ${IF_ACCEPTED}`;
}
