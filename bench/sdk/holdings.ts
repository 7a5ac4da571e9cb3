import { ONE } from "../../sdk/common/integers";
import { range } from "../numbers";
import type { Stage } from "./stage";
import { callTo } from "./tokens";

/** An account that holds only what `giveHoldings` gives it. */
export const HOLDER = `0x${"4".repeat(40)}`;

const REACH = 2;
const WORTH = 1_000;
const YEAR = 365 * 86_400;

/**
 * Lengthens each of the holder's three lists from `start` to `end` entries. The positions go round all the pools,
 * because each further pool and token is more for a list to read. A bin position has five bins.
 */
export async function giveHoldings(stage: Stage, start: number, end: number): Promise<void> {
  const { chain, rangePools, binPools } = stage;
  const { clamm, escrow } = chain.protocol;
  const newest = await clamm.getUserPositionAmount(chain.account);
  const gift = clamm.interface.encodeFunctionData("transferPosition", [newest, HOLDER]);
  const lockup = callTo(escrow, escrow.interface.encodeFunctionData("stake", [ONE, YEAR, HOLDER]));

  await chain.send(
    range(start, end).flatMap((index) => {
      const deposit = stage.rangeDeposit(inTurn(rangePools, index), REACH, WORTH);
      return [
        callTo(clamm, clamm.interface.encodeFunctionData("multicall", [[deposit, gift]])),
        stage.binDeposit(inTurn(binPools, index), REACH, WORTH, HOLDER),
        lockup,
      ];
    }),
  );
}

function inTurn<T>(items: T[], turn: number): T {
  return items[turn % items.length] as T;
}
