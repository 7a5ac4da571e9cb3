import { expect } from "chai";
import type { JsonRpcProvider } from "ethers";
import { WEEK, weekOf } from "../escrow/votes";

/** Mines a block at the start of a later week, so that no test depends on the day, and gives that time. */
export async function startWeek({ provider }: { provider: JsonRpcProvider }, ahead = 1) {
  const start = weekOf((await provider.getBlock("latest")).timestamp) + ahead * WEEK;
  await provider.send("evm_mine", [start]);
  return start;
}

export function expectNarrow(text: string) {
  for (const line of text.split("\n")) expect(line.length, line).to.be.at.most(80);
  return expect(text);
}
