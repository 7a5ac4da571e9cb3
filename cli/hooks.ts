// The hooks that --hook and --trust-hook list.
import { listPools, TickworkError, type Exchange, type ListedHook } from "../sdk";
import * as read from "./inputs";
import { hookOf } from "./output/hooks";

export interface HookOptions {
  hook?: string[];
  trustHook?: string[];
}

export function readHooks({ hook = [], trustHook = [] }: HookOptions): ListedHook[] {
  return [
    ...hook.map((text) => ({ address: read.address(text, "--hook"), trusted: false })),
    ...trustHook.map((text) => ({ address: read.address(text, "--trust-hook"), trusted: true })),
  ];
}

/** A wrong address would list nothing, and a trade would go another way without a word. */
export async function checkHooksHavePools(exchange: Exchange): Promise<void> {
  if (exchange.hooks.length === 0) return;
  const known = (await listPools(exchange)).flatMap((pool) => hookOf(pool)?.address ?? []);
  const stray = exchange.hooks.find(({ address }) => !known.includes(address));
  if (!stray) return;
  const [sentence, remedy] =
    known.length > 0
      ? [`No pool has the hook ${stray.address}.`, "Take its address from `tickwork pools`."]
      : ["This deployment has no hooked pools.", `Leave ${stray.trusted ? "--trust-hook" : "--hook"} out.`];
  throw new TickworkError("UnknownPool", sentence, remedy);
}
