import * as v from "valibot";
import { TickworkError } from "../../base/error";
import { ceilDiv, ONE } from "../../base/integers";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { requireContract } from "../../client/exchange";
import { incentivesIn } from "../../client/incentives";
import type { Parsed } from "../../values/options";
import { portion } from "../../values/percent";
import { isAmong } from "../../values/token";
import { reservesOf } from "../bins/backing";
import { PAYOUT_OPTIONS, planSale, type BinPayoutOptions, type BinWithdrawal } from "../bins/sales";
import { farm, type FarmInfo, type FarmLike } from "../incentives/farms";
import { chooseBinFarm, METER_GAS } from "./choosing";

export interface WithdrawFromFarmOptions extends BinPayoutOptions {
  /** A pair that names the native coin is paid in it, as with `unwrap`. */
  farm: FarmLike;
  /** Of the sender's units, such as "25%". The default is all. */
  portion?: string;
}

export interface FarmWithdrawal extends BinWithdrawal {
  farm: FarmInfo;
  /** Those that it burns. */
  units: bigint;
}

const OPTIONS = { farm, portion: v.optional(portion, "100%"), ...PAYOUT_OPTIONS };

/**
 * Turns a bin farm's units back into tokens. What they have earned of its rewards can still be claimed afterwards.
 *
 * @example
 * const { amounts } = await withdrawFromFarm(exchange, { farm, portion: "50%", unwrap: true });
 */
export const withdrawFromFarm: Action<WithdrawFromFarmOptions, FarmWithdrawal> = defineAction(OPTIONS, planWithdrawal);

async function planWithdrawal(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<FarmWithdrawal>> {
  const { exchange, account, deadline } = context;
  const { info, priced, state } = await chooseBinFarm(context, options, account);
  const held = await incentivesIn(context).binFarms.balanceOf(account, info.id);
  if (held === 0n) {
    const remedy = phrase`Take the farm from ${term.function("listFarmHoldings")}.`;
    throw new TickworkError("UnknownPosition", `${account} has no units of the ${info.name}.`, remedy);
  }

  const units = ceilDiv(held * options.portion, ONE);
  const unwrap = options.unwrap || isAmong(priced.scale.pair.tokens, exchange.registry.coin);
  const contract = requireContract(exchange, "binFarms");
  return planSale(
    context,
    { ...options, unwrap },
    {
      priced,
      holdings: state.bins.map((bin) => ({ ...bin, reserves: reservesOf(bin, units) })),
      portion: ONE,
      contract,
      encode: (payout) => contract.interface.encodeFunctionData("withdraw", [info.id, units, payout, deadline]),
      event: "Withdrawn",
      source: `the ${info.name}`,
      facts: { farm: info, units },
      extraHeadroom: METER_GAS,
    },
  );
}
