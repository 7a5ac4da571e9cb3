import type { IMeter } from "../../../typechain-types/contracts/interfaces/IMeter";
import { incentivesIn } from "../../client/incentives";
import type { View } from "../../client/view";
import { isBinFarm } from "./farms";

/** One second, as a meter gives it. */
export const SECOND = 2n ** 88n;

/** The contract that counts who has earned in a farm. */
export function meterOf(view: View, farm: string): Pick<IMeter, "getMeterEnd" | "getIdleSeconds"> {
  return isBinFarm(farm) ? incentivesIn(view).binFarms : view.clamm;
}
