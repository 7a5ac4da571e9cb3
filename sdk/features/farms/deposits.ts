import type { Addressable } from "ethers";
import * as v from "valibot";
import type { DepositedEvent } from "../../../typechain-types/contracts/interfaces/IBinFarms";
import { eventIn } from "../../abi/events";
import type { Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import { withPermits } from "../../client/actions/permits";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { recipientOf } from "../../client/actions/recipients";
import { requireContract } from "../../client/exchange";
import { debits } from "../../ledger/outcome";
import { readPoolInPair, type QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { account, type Parsed } from "../../values/options";
import { amountsByToken, type AmountsByToken, type PairAmounts } from "../../values/pair";
import { pickToken, token } from "../../values/token";
import { warnIfAverageIsFar } from "../bins/average";
import { describeBacking } from "../bins/backing";
import { gasOfDeposit } from "../bins/gas";
import { withCoin } from "../bins/sales";
import { farm, type FarmInfo, type FarmLike } from "../incentives/farms";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, warnIfOutside, type PriceGuardOptions } from "../liquidity/prices";
import { coinIn, spendsOf } from "../liquidity/sizing";
import { chooseBinFarm, METER_GAS, type ChosenBinFarm } from "./choosing";
import { sizeUnits } from "./sizing";

export interface DepositToFarmOptions extends QuoteTokenOption, PriceGuardOptions {
  farm: FarmLike;
  /**
   * The most to deposit, at any price within the slippage. With one token, the other is whatever matches it. With both,
   * the deposit grows until one runs out. Name the native coin to pay in it.
   */
  amounts: AmountsByToken;
  /** Who gets the units. The default is the sender. */
  recipient?: string | Addressable;
}

export interface FarmDeposit {
  farm: FarmInfo;
  units: bigint;
  /** The exact charge. */
  amounts: PairAmounts;
  /** The most that it can come to if the price moves first. */
  limits: PairAmounts;
}

const OPTIONS = {
  farm,
  amounts: amountsByToken,
  quote: v.optional(token),
  ...PRICE_GUARD_OPTIONS,
  recipient: v.optional(account),
};

/**
 * Provides liquidity to a bin farm's bins, for units that earn its rewards from then on.
 *
 * @example
 * const farm = { base: "ETH", quote: "USDC" };
 * const { units, amounts } = await depositToFarm(exchange, { farm, amounts: { ETH: "1" } });
 */
export const depositToFarm: Action<DepositToFarmOptions, FarmDeposit> = defineAction(OPTIONS, planDeposit);

async function planDeposit(context: Context, options: Parsed<typeof OPTIONS>): Promise<Plan<FarmDeposit>> {
  const { slippage } = options;
  const chosen = await inTokensNamed(context, await chooseBinFarm(context, options), options.amounts);
  const { info, priced, state } = chosen;
  const { scale } = priced;
  checkExpectedPrice(priced, options.price, slippage);
  const given = scale.pair.readAmounts(options.amounts);
  const recipient = await recipientOf(context, options.recipient);

  const bins = describeBacking(state, scale);
  const isMoving = bins.mode !== "static";
  const { gas, extraHeadroom, keptBack } = gasOfDeposit(bins.binCount, isMoving);
  const [{ units, charge, limits: most, warnings }, averageWarnings] = await Promise.all([
    sizeUnits(context, chosen, { given, slippage, gas: keptBack }),
    isMoving ? warnIfAverageIsFar(context, priced.entry) : [],
  ]);
  const limits = scale.pair.amountsOf(most);

  const report = (paid: Two<bigint>): Report<FarmDeposit> => {
    const amounts = scale.pair.amountsOf(paid);
    const holder = recipient === context.account ? "" : `, for ${recipient}`;
    return {
      result: { farm: info, units, amounts, limits },
      movements: debits(context.account, amounts),
      message: `Deposit ${describeAmounts(amounts)} in the ${info.name}${holder}`,
    };
  };
  const contract = requireContract(context.exchange, "binFarms");
  const step = contract.interface.encodeFunctionData("deposit", [info.id, units, ...most, recipient, context.deadline]);
  const call = { contract, steps: [step], value: coinIn(limits), gas, extraHeadroom: extraHeadroom + METER_GAS };
  const expected = report(charge);
  return {
    calls: [withPermits(call)],
    spends: spendsOf(expected.result.amounts, limits),
    warnings: [...warnIfOutside(info.pool.price, bins), ...averageWarnings, ...warnings],
    units: { scale },
    expected,
    read(logs) {
      const { amountA, amountB } = eventIn<DepositedEvent.OutputObject>(logs, contract, "Deposited");
      return report([amountA, amountB]);
    },
  };
}

/** A farm that is named by its id has the wrapped coin, for which an amount may name the coin itself. */
async function inTokensNamed(context: Context, chosen: ChosenBinFarm, amounts: AmountsByToken): Promise<ChosenBinFarm> {
  const { priced } = chosen;
  const { pair } = priced.scale;
  const isCoin = (name: string): boolean => pickToken([context.exchange.registry.coin], name) !== undefined;
  if (!Object.keys(amounts).some(isCoin)) return chosen;
  const { scale } = await readPoolInPair(context, priced.entry, withCoin(context, pair));
  return { ...chosen, priced: { ...priced, scale } };
}
