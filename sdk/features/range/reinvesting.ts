// Depositing what a position holds already: its fees, or on a new range all of it. Amounts are of X and Y.
import type { Log } from "ethers";
import * as v from "valibot";
import type {
  LiquidityChangedEvent,
  PositionCreatedEvent,
  PositionRemovedEvent,
} from "../../../typechain-types/contracts/interfaces/IClamm";
import { min } from "../../base/integers";
import { zipTwo, type Two } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan, Report } from "../../client/actions/plan";
import { requireExtensions } from "../../client/extensions";
import { checkHookListed } from "../../client/hooks";
import { credits, debits } from "../../ledger/outcome";
import type { QuoteTokenOption } from "../../pools/listing";
import { describeAmounts, TokenAmount } from "../../values/amount";
import { rangePositionId, type Id } from "../../values/ids";
import type { Parsed } from "../../values/options";
import { amountsByToken, type AmountsByToken, type PairAmounts } from "../../values/pair";
import { token } from "../../values/token";
import {
  checkExpectedPrice,
  checkQuoteNamed,
  PRICE_GUARD_OPTIONS,
  sqrtPriceLimits,
  warnIfOutside,
  type PriceGuardOptions,
} from "../liquidity/prices";
import { capByHoldings, coinIn, shortfall, spendsOf } from "../liquidity/sizing";
import { nettedCall } from "../tabs/netting";
import { eventOf, positionCall, wrapSteps } from "./calls";
import type { RangeDeposit } from "./deposits";
import { checkMostStays, flowsAt, foresee, freedBy, plus, returnedBy, type Flows } from "./flows";
import { checkUnmoved, loadRangePosition, type LoadedRangePosition } from "./positions";
import { depositOf, isSameRange, priceRangeOf, RANGE_OPTIONS, snapTicks } from "./ranges";
import type { RangeOptions, Ticks } from "./ranges";
import { warnIfYoung } from "./rewards";

export interface CompoundRangePositionOptions extends PriceGuardOptions, QuoteTokenOption {
  id: Id;
  /** The most to add from the wallet. None is taken of a token that is not named. */
  amounts?: AmountsByToken;
}

export interface MoveRangePositionOptions extends CompoundRangePositionOptions, RangeOptions {}

/** Its `amounts` and `liquidity` are all that is deposited, and its `limits` the most that the wallet can pay. */
export interface Reinvestment extends RangeDeposit {
  id: bigint;
  /** What the position had earned. */
  fees: PairAmounts;
  /** What the wallet adds. */
  paid: PairAmounts;
  /** What the range has no use for, and is paid out. */
  returned: PairAmounts;
}

const COMPOUND_GAS = 135_000n;
const MOVE_GAS = 300_000n;

const COMPOUND = {
  ...PRICE_GUARD_OPTIONS,
  id: rangePositionId,
  quote: v.optional(token),
  amounts: v.optional(amountsByToken),
};
const MOVE = { ...COMPOUND, ...RANGE_OPTIONS };

/**
 * Deposits a range position's fees into it, as far as they match, and pays out the rest. It does not trade.
 *
 * @example
 * const { amounts, returned } = await compoundRangePosition(exchange, { id });
 */
export const compoundRangePosition: Action<CompoundRangePositionOptions, Reinvestment> = defineAction(
  COMPOUND,
  async (context, options) => {
    const loaded = await load(context, options);
    return planReinvestment(context, loaded, loaded.position, options);
  },
);

/**
 * Moves a range position and its fees to another range of its pool, and pays out what does not fit. It does not trade.
 * The id stays, so a listed position becomes a token on the way.
 *
 * @example
 * await moveRangePosition(exchange, { id, quote: "USDC", minPrice: "2800", maxPrice: "3600" });
 */
export const moveRangePosition: Action<MoveRangePositionOptions, Reinvestment> = defineAction(
  MOVE,
  async (context, options) => {
    const loaded = await load(context, options);
    const { priced, position } = loaded;
    checkQuoteNamed(priced, { minPrice: options.minPrice, maxPrice: options.maxPrice });
    const { pair } = priced.scale;
    const held = plus(pair.unitsOf(position.principal), pair.unitsOf(position.fees));
    const ticks = snapTicks(priced, options, plus(held, offeredIn(loaded, options)));
    return planReinvestment(context, loaded, ticks, options);
  },
);

async function load(context: Context, options: Parsed<typeof COMPOUND>): Promise<LoadedRangePosition> {
  await requireExtensions(context, "ways to compound or move a position");
  const loaded = await loadRangePosition(context, context.account, options);
  await checkHookListed(context, loaded.priced.entry);
  checkExpectedPrice(loaded.priced, options.price, options.slippage);
  return loaded;
}

async function planReinvestment(
  context: Context,
  loaded: LoadedRangePosition,
  ticks: Ticks,
  options: Parsed<typeof COMPOUND>,
): Promise<Plan<Reinvestment>> {
  const { priced, position, index } = loaded;
  const { id, pool } = position;
  const { pair } = priced.scale;
  const isMove = !isSameRange(ticks, position);
  const staysListed = index !== undefined && !isMove;
  const prices = priceRangeOf(priced, ticks);
  const offered = offeredIn(loaded, options);
  const foreseen = foresee(loaded, ticks, offered);
  const warnings = warnIfOutside(pool.price, prices);
  if (isMove) warnings.push(...(await warnIfYoung(context, loaded)));
  if (isMove && !options.amounts) warnings.push(...checkMostStays(loaded, foreseen));

  const [dueX, dueY] = shortfall(foreseen.cost, freedBy(foreseen));
  const limitOf = (side: 0 | 1, due: bigint): Promise<bigint> =>
    capByHoldings(context, new TokenAmount(pair.tokens[side], due), { given: offered[side], worst: due });
  const most = await Promise.all([limitOf(0, dueX), limitOf(1, dueY)]);
  const limits = pair.amountsOf(most);

  const report = (flows: Flows): Report<Reinvestment> => {
    const amounts = pair.amountsOf(flows.cost);
    const paid = pair.amountsOf(shortfall(flows.cost, freedBy(flows)));
    const returned = pair.amountsOf(returnedBy(flows));
    const facts = { id, isToken: !staysListed, pool, ...prices, liquidity: flows.liquidity };
    const opening = isMove
      ? `Move position ${id}${position.isToken ? "" : ", as a token,"} to the range from ${prices.minPrice.value} to ${prices.maxPrice} with`
      : `Compound position ${id} by`;
    return {
      result: { ...facts, amounts, limits, fees: pair.amountsOf(flows.fees), paid, returned },
      movements: [...debits(context.account, paid), ...credits(context.account, returned)],
      message: `${opening} ${describeAmounts(amounts)}, paying ${describeAmounts(paid)} and getting back ${describeAmounts(returned)}`,
    };
  };

  const abi = context.clamm.interface;
  const priceLimits = sqrtPriceLimits(priced.sqrtPrice, options.slippage);
  const steps = staysListed
    ? [abi.encodeFunctionData("addLiquidityByAmounts", [index, ...plus(foreseen.fees, most), ...priceLimits])]
    : [
        ...wrapSteps(context, loaded),
        abi.encodeFunctionData("reinvestNft", [id, depositOf(ticks, most, priceLimits), context.account]),
      ];
  const call = positionCall(context, loaded, steps, { value: coinIn(limits), gas: isMove ? MOVE_GAS : COMPOUND_GAS });
  const expected = report(foreseen);
  const returnedAt = (sqrtPrice: bigint): Two<bigint> => returnedBy(flowsAt(loaded, ticks, most, sqrtPrice));
  return {
    // A listed position's maxima include its fees. If those were claimed first, only a tab would keep it to its limits.
    calls: [staysListed ? nettedCall(context, call, pair.amountsOf([-most[0], -most[1]])) : call],
    spends: spendsOf(expected.result.paid, limits),
    leastPaid: pair.amountsOf(zipTwo(returnedAt(priceLimits[0]), returnedAt(priceLimits[1]), min)),
    warnings,
    recheck: (later) => checkUnmoved(later, loaded),
    units: { scale: priced.scale },
    expected,
    read: (logs) => report(isMove ? readMove(context, logs, id) : readCompound(context, logs, id)),
  };
}

function readCompound(context: Context, logs: readonly Log[], id: bigint): Flows {
  const event = eventOf<LiquidityChangedEvent.OutputObject>(logs, context, "LiquidityChanged", id);
  const cost: Two<bigint> = [event.principalX, event.principalY];
  return { liquidity: event.deltaLiquidity, cost, principal: [0n, 0n], fees: [event.feeX, event.feeY] };
}

function readMove(context: Context, logs: readonly Log[], id: bigint): Flows {
  const removed = eventOf<PositionRemovedEvent.OutputObject>(logs, context, "PositionRemoved", id);
  const created = eventOf<PositionCreatedEvent.OutputObject>(logs, context, "PositionCreated", id);
  return {
    liquidity: created.liquidity,
    cost: [created.principalX, created.principalY],
    principal: [removed.principalX, removed.principalY],
    fees: [removed.feeX, removed.feeY],
  };
}

function offeredIn({ priced }: LoadedRangePosition, { amounts }: { amounts?: AmountsByToken }): Two<bigint> {
  const [x = 0n, y = 0n] = amounts ? priced.scale.pair.readAmounts(amounts) : [];
  return [x, y];
}
