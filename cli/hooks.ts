// The hooks that --hook and --trust-hook list.
import { listPools, TickworkError, type Exchange, type ListedHook } from "../sdk";
import * as read from "./inputs";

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
  const pools = await Promise.all(exchange.hooks.map(({ address }) => listPools(exchange, { hook: address })));
  const stray = exchange.hooks.find((_, index) => pools[index]?.length === 0);
  if (!stray) return;
  const remedy = `Take its address from \`tickwork pools\`, or leave ${stray.trusted ? "--trust-hook" : "--hook"} out.`;
  throw new TickworkError("UnknownPool", `No pool has the hook ${stray.address}.`, remedy);
}
