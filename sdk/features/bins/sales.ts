// What withdrawals from bin positions and from bin farms share.
import { AbiCoder, type Addressable, type BaseContract } from "ethers";
import * as v from "valibot";
import type { PayoutStruct } from "../../../typechain-types/contracts/periphery/BinPositions";
import { eventIn } from "../../abi/events";
import type { Two } from "../../base/lists";
import { requestOf, type Context, type Plan, type Report } from "../../client/actions/plan";
import { paidTo, recipientOf } from "../../client/actions/recipients";
import type { BinEntry } from "../../client/directory";
import type { View } from "../../client/view";
import { credits } from "../../ledger/outcome";
import type { PricedPool, QuoteTokenOption } from "../../pools/listing";
import { simulateCall } from "../../rpc/state";
import { describeAmounts } from "../../values/amount";
import { account, flag, type Parsed } from "../../values/options";
import { Pair, type PairAmounts } from "../../values/pair";
import { token, type Token } from "../../values/token";
import { checkExpectedPrice, PRICE_GUARD_OPTIONS, type PriceGuardOptions } from "../liquidity/prices";
import { leastPaid, readBand, type Holding } from "./extremes";

export interface BinPayoutOptions extends QuoteTokenOption, PriceGuardOptions {
  /** True to be paid the native coin in place of its wrapped form. */
  unwrap?: boolean;
  /** The default is the sender. */
  recipient?: string | Addressable;
}

export interface BinWithdrawal {
  /** With the fees earned. */
  amounts: PairAmounts;
  /** The least of each token that it pays at any price within the slippage. Narrow bins may pay none of either. */
  limits: PairAmounts;
}

/** A call that sells a portion of some holdings, returns its two amounts, and logs them as `amountA` and `amountB`. */
interface Sale<Facts> {
  priced: PricedPool<BinEntry>;
  holdings: Holding[];
  portion: bigint;
  contract: BaseContract;
  encode(payout: PayoutStruct): string;
  event: string;
  /** To follow "from" in a sentence. */
  source: string;
  /** The rest of the result. */
  facts: Facts;
  extraHeadroom?: bigint;
}

/** A swap that comes first can merge bins, which the withdrawal then has to migrate. */
const MIGRATION_GAS = 100_000n;

export const PAYOUT_OPTIONS = {
  quote: v.optional(token),
  ...PRICE_GUARD_OPTIONS,
  unwrap: flag,
  recipient: v.optional(account),
};

export async function planSale<Facts>(
  context: Context,
  { price, slippage, unwrap, ...options }: Parsed<typeof PAYOUT_OPTIONS>,
  sale: Sale<Facts>,
): Promise<Plan<Facts & BinWithdrawal>> {
  const { priced, contract, extraHeadroom = 0n } = sale;
  checkExpectedPrice(priced, price, slippage);
  const recipient = await recipientOf(context, options.recipient);
  const pair = unwrap ? withCoin(context, priced.scale.pair) : priced.scale.pair;

  const stepFor = ([minAmountA, minAmountB]: Two<bigint>): string =>
    sale.encode({ recipient, minAmountA, minAmountB, unwrap });
  // A simulation gives the exact amounts, where the views give only the least.
  const trial = { contract, steps: [stepFor([0n, 0n])] };
  const answer = await simulateCall(context.exchange.provider, requestOf(context, trial), context.block);
  const due = [...AbiCoder.defaultAbiCoder().decode(["uint256", "uint256"], answer)] as Two<bigint>;
  const least = leastPaid(await readBand(context, priced, slippage), sale.holdings, sale.portion, due);

  const report = (paid: Two<bigint>): Report<Facts & BinWithdrawal> => {
    const amounts = pair.amountsOf(paid);
    return {
      result: { ...sale.facts, amounts, limits: pair.amountsOf(least) },
      movements: credits(recipient, amounts),
      message: `Withdraw ${describeAmounts(amounts)} from ${sale.source}${paidTo(context, recipient)}`,
    };
  };
  return {
    calls: [{ contract, steps: [stepFor(least)], extraHeadroom: MIGRATION_GAS + extraHeadroom }],
    units: { scale: priced.scale },
    expected: report(due),
    read(logs) {
      const { amountA, amountB } = eventIn<Record<"amountA" | "amountB", bigint>>(logs, contract, sale.event);
      return report([amountA, amountB]);
    },
  };
}

/** The same pair, with the native coin in place of its wrapped form. */
export function withCoin({ exchange }: View, { tokens, isBaseFirst, wrappedNative }: Pair): Pair {
  const paidAs = (each: Token): Token => (each.address === wrappedNative ? exchange.registry.coin : each);
  return new Pair([paidAs(tokens[0]), paidAs(tokens[1])], isBaseFirst, wrappedNative);
}
