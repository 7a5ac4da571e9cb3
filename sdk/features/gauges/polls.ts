import { ZeroAddress } from "ethers";
import { ONE } from "../../base/integers";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { writePercent } from "../../values/percent";
import { readCatalogue } from "../incentives/catalogue";

/** A farm's standing in one week's vote. */
export interface Standing {
  id: string;
  isListed: boolean;
  /** All the week's votes, those for this farm, and the voter's for it. */
  total: bigint;
  votes: bigint;
  own: bigint;
}

const SHARE_PLACES = 2;

/** Those of every farm that has ever been listed, since no other can have votes, and of any others that are named. */
export async function readStandings(
  view: View,
  week: bigint,
  voter: string = ZeroAddress,
  named: string[] = [],
): Promise<Standing[]> {
  const { rewards } = incentivesIn(view);
  const standings = [...new Set([...named, ...(await readCatalogue(view)).gauges])].map(async (id) => {
    const [isListed, [total, votes, own]] = await Promise.all([
      rewards.isListed(id),
      rewards.getVotes(week, id, voter),
    ]);
    return { id, isListed, total, votes, own };
  });
  return Promise.all(standings);
}

/** To the nearest hundredth of a percent. */
export function shareOf(part: bigint, whole: bigint): string {
  return writePercent(whole === 0n ? 0n : (part * ONE) / whole + ONE / 20_000n, SHARE_PLACES);
}
