import { ONE } from "../../sdk/base/integers";
import { range } from "../numbers";
import type { MarketFixture } from "./fixture";
import { callTo } from "./tokens";

/** An account that holds only what `giveHoldings` gives it. */
export const HOLDER = `0x${"4".repeat(40)}`;

const TICKS_PER_SIDE = 2;
const WORTH = 1_000;
const YEAR = 365 * 86_400;

/**
 * Lengthens each of the holder's three lists from `start` to `end` entries. The positions go round all the pools,
 * because each further pool and token is more for a list to read. A bin position has five bins.
 */
export async function giveHoldings(fixture: MarketFixture, start: number, end: number): Promise<void> {
  const { chain, rangePools, binPools } = fixture;
  const { clamm, escrow } = chain.protocol;
  const newest = await clamm.getUserPositionAmount(chain.account);
  const transfer = clamm.interface.encodeFunctionData("transferPosition", [newest, HOLDER]);
  const lockup = callTo(escrow, escrow.interface.encodeFunctionData("stake", [ONE, YEAR, HOLDER]));

  await chain.send(
    range(start, end).flatMap((index) => {
      const deposit = fixture.rangeDeposit(inTurn(rangePools, index), TICKS_PER_SIDE, WORTH);
      return [
        callTo(clamm, clamm.interface.encodeFunctionData("multicall", [[deposit, transfer]])),
        fixture.binDeposit(inTurn(binPools, index), TICKS_PER_SIDE, WORTH, HOLDER),
        lockup,
      ];
    }),
  );
}

function inTurn<T>(items: T[], turn: number): T {
  return items[turn % items.length] as T;
}
