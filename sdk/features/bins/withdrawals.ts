import { ONE } from "../../base/integers";
import { rescaleDown } from "../../base/rescale";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { recipientOf } from "../../client/actions/recipients";
import { binPositionId, type Id } from "../../values/ids";
import { account, type Parsed } from "../../values/options";
import { portion } from "../../values/percent";
import type { TransferPositionOptions } from "../liquidity/options";
import type { Holding } from "./extremes";
import { loadBinPosition } from "./positions";
import { PAYOUT_OPTIONS, planSale, type BinPayoutOptions, type BinWithdrawal } from "./sales";
import { inTickUnits } from "./shares";

export interface CloseBinPositionOptions extends BinPayoutOptions {
  id: Id;
}

export interface DecreaseBinPositionOptions extends CloseBinPositionOptions {
  /** Of every bin, such as "25%". All of it closes the position. */
  portion: string;
}

const CLOSE = { id: binPositionId, ...PAYOUT_OPTIONS };
const DECREASE = { ...CLOSE, portion };

/**
 * Takes the same part out of every bin of a position.
 *
 * @example
 * const { amounts } = await decreaseBinPosition(exchange, { id, portion: "25%" });
 */
export const decreaseBinPosition: Action<DecreaseBinPositionOptions, BinWithdrawal> = defineAction(
  DECREASE,
  planDecrease,
);

/**
 * Leaves every bin of a position, wherever they have moved or merged, and burns its token.
 *
 * @example
 * const { amounts } = await closeBinPosition(exchange, { id, unwrap: true });
 */
export const closeBinPosition: Action<CloseBinPositionOptions, BinWithdrawal> = defineAction(
  CLOSE,
  (context, options) => planDecrease(context, { ...options, portion: ONE }),
);

/**
 * Gives a bin position away. A contract must accept ERC-721 tokens to receive one.
 *
 * @example
 * await transferBinPosition(exchange, { id, recipient });
 */
export const transferBinPosition: Action<TransferPositionOptions, object> = defineAction(
  { id: binPositionId, recipient: account },
  async (context, options) => {
    const { position } = await loadBinPosition(context, options);
    const recipient = await recipientOf(context, options.recipient);
    const contract = context.exchange.contracts.positions;
    const step = contract.interface.encodeFunctionData("safeTransferFrom(address,address,uint256)", [
      position.owner,
      recipient,
      position.id,
    ]);
    return {
      calls: [{ contract, steps: [step] }],
      expected: { result: {}, movements: [], message: `Give bin position ${position.id} to ${recipient}` },
    };
  },
);

async function planDecrease(context: Context, options: Parsed<typeof DECREASE>): Promise<Plan<BinWithdrawal>> {
  const { id, portion } = options;
  const { priced, holdings } = await loadBinPosition(context, options);
  const contract = context.exchange.contracts.positions;
  return planSale(context, options, {
    priced,
    holdings: holdings.map(({ kind, tick, amountA, amountB }): Holding => ({
      kind: Number(kind),
      tick: Number(tick),
      reserves: inTickUnits(priced.entry.report, [amountA, amountB], rescaleDown),
    })),
    portion,
    contract,
    encode: (payout) =>
      portion === ONE
        ? contract.interface.encodeFunctionData("closePosition", [id, payout, context.deadline])
        : contract.interface.encodeFunctionData("decreasePosition", [id, portion, payout, context.deadline]),
    event: "PositionDecreased",
    source: `bin position ${id}`,
    facts: {},
  });
}
