import type { Addressable } from "ethers";
import * as v from "valibot";
import type { PositionDecreasedEvent } from "../../../typechain-types/contracts/periphery/BinPositions";
import { eventIn } from "../../abi/events";
import { ONE } from "../../base/integers";
import type { Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { paidTo, recipientOf } from "../../client/actions/recipients";
import { credits } from "../../ledger/outcome";
import type { QuoteTokenOption } from "../../pools/listing";
import { describeAmounts } from "../../values/amount";
import { binPositionId, type Id } from "../../values/ids";
import { account, flag, type Parsed } from "../../values/options";
import { Pair, type PairAmounts } from "../../values/pair";
import { portion } from "../../values/percent";
import { token, type Token } from "../../values/token";
import type { TransferPositionOptions } from "../liquidity/options";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, type PriceGuardOptions } from "../liquidity/prices";
import { readMinimums } from "./minimums";
import { loadBinPosition } from "./positions";

export interface CloseBinPositionOptions extends QuoteTokenOption, PriceGuardOptions {
  id: Id;
  /** True to be paid the native coin in place of its wrapped form. */
  unwrap?: boolean;
  /** The default is the sender. */
  recipient?: string | Addressable;
}

export interface DecreaseBinPositionOptions extends CloseBinPositionOptions {
  /** Of every bin, such as "25%". All of it closes the position. */
  portion: string;
}

export interface BinWithdrawal {
  /** With the fees earned. */
  amounts: PairAmounts;
  /** The least of each token that it pays at any price within the slippage. Narrow bins may pay none of either. */
  limits: PairAmounts;
}

/** A swap that comes first can merge bins, which the withdrawal then has to migrate. */
const MIGRATION_GAS = 100_000n;

const CLOSE = {
  id: binPositionId,
  quote: v.optional(token),
  ...PRICE_GUARD_OPTIONS,
  unwrap: flag,
  recipient: v.optional(account),
};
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
  const { exchange, deadline } = context;
  const loaded = await loadBinPosition(context, options);
  const { priced } = loaded;
  checkExpectedPrice(priced, options.price, options.slippage);
  const recipient = await recipientOf(context, options.recipient);
  const pair = options.unwrap ? unwrapped(context, priced.scale.pair) : priced.scale.pair;

  const contract = exchange.contracts.positions;
  const stepFor = ([minAmountA, minAmountB]: Two<bigint>): string => {
    const payout = { recipient, minAmountA, minAmountB, unwrap: options.unwrap };
    return options.portion === ONE
      ? contract.interface.encodeFunctionData("closePosition", [options.id, payout, deadline])
      : contract.interface.encodeFunctionData("decreasePosition", [options.id, options.portion, payout, deadline]);
  };
  // A simulation gives the exact amounts, where a position's view gives only the least. Both functions return the same.
  const answer = await context.signer.call({
    to: contract.target,
    data: stepFor([0n, 0n]),
    blockTag: context.block.number,
  });
  const due = [...contract.interface.decodeFunctionResult("closePosition", answer)] as Two<bigint>;
  const least = await readMinimums(context, loaded, options, due);

  const report = (paid: Two<bigint>): Report<BinWithdrawal> => {
    const amounts = pair.amountsOf(paid);
    return {
      result: { amounts, limits: pair.amountsOf(least) },
      movements: credits(recipient, amounts),
      message: `Withdraw ${describeAmounts(amounts)} from bin position ${options.id}${paidTo(context, recipient)}`,
    };
  };
  return {
    calls: [{ contract, steps: [stepFor(least)], extraHeadroom: MIGRATION_GAS }],
    units: { scale: priced.scale },
    expected: report(due),
    read(logs) {
      const { amountA, amountB } = eventIn<PositionDecreasedEvent.OutputObject>(logs, contract, "PositionDecreased");
      return report([amountA, amountB]);
    },
  };
}

function unwrapped({ exchange }: Context, { tokens, isBaseFirst }: Pair): Pair {
  const paidAs = (each: Token): Token =>
    each.address === exchange.addresses.wrappedNative ? exchange.registry.coin : each;
  return new Pair([paidAs(tokens[0]), paidAs(tokens[1])], isBaseFirst);
}
