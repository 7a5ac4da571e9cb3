import * as sdk from "../../../sdk";
import type { World } from "./world";

const PAUSED = 5;

/** A range pool of ODD and DAI at 1, with alice's liquidity, whose ODD can be made to refuse every transfer. */
export async function poolThatFreezes({ newToken, asAlice }: World) {
  const odd = await newToken("AwkwardToken");
  const pair = { base: odd, quote: "DAI" };
  await sdk.createRangePool(asAlice, { ...pair, price: "1" });
  await sdk.openRangePosition(asAlice, { ...pair, amounts: { DAI: "10000" } });
  return { odd, pair, freeze: () => odd.setQuirk(PAUSED), thaw: () => odd.setQuirk(0) };
}
