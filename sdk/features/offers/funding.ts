import { ZeroHash } from "ethers";
import * as v from "valibot";
import { term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context } from "../../client/actions/plan";
import { readBaseToken } from "../../client/erc20";
import { incentivesIn } from "../../client/incentives";
import { amount, readPositiveAmount, TokenAmount, type AmountLike } from "../../values/amount";
import { WEEK, weekOf } from "../../values/weeks";
import { chooseFarm, farm, warningsAbout, type FarmInfo, type FarmLike } from "../incentives/farms";
import { meterOf, SECOND } from "../incentives/meters";
import { Kind } from "../incentives/offers";
import { BUDGET_OPTIONS, BUDGET_REACH, FUNDING_OPTIONS, planFunding, REACH, readTerms } from "./terms";
import type { FundedOffer, FundingOptions, Terms } from "./terms";

export interface FundFarmOptions extends FundingOptions {
  farm: FarmLike;
}

export interface FundedFarm extends FundedOffer {
  farm: FarmInfo;
  /** About how much of the present week's amount is for time in which nobody earned. It comes back as a refund. */
  missed: TokenAmount;
}

export interface OfferBribeOptions extends Omit<FundFarmOptions, "weeks"> {
  /** The default is one. */
  weeks?: number;
  /** With fewer votes than this, the bribe pays only in proportion. By default any vote at all takes the whole. */
  quorum?: AmountLike;
}

export interface OfferedBribe extends FundedOffer {
  farm: FarmInfo;
  /** In whole votes. */
  quorum: string;
}

/**
 * Pays a farm's providers by the second, from the present week unless `start` says otherwise. It is final, but what
 * nobody earns is refunded.
 *
 * @example
 * await fundFarm(exchange, { farm: { base: "ETH", quote: "USDC" }, token: "DAI", perWeek: "700", weeks: 4 });
 */
export const fundFarm: Action<FundFarmOptions, FundedFarm> = defineAction(
  { farm, ...FUNDING_OPTIONS },
  async (context, options) => {
    const [loaded, terms] = await Promise.all([chooseFarm(context, options.farm), readTerms(context, options, REACH)]);
    const { missed, warnings } = await readTimePassed(context, loaded.id, terms);
    return planFunding(context, { kind: Kind.Farm, farm: loaded.id, quorum: 0n }, terms, {
      opening: `Fund the ${loaded.info.name}`,
      extra: { farm: loaded.info, missed },
      warnings: [...warningsAbout(loaded), ...warnings],
    });
  },
);

/**
 * Funds the emissions that lockers steer. Each week's amount is shared among the farms by the votes of the week before,
 * so by default it starts next week. It sends a transaction for every 53 weeks.
 *
 * @example
 * await fundBudget(exchange, { token: "DAI", total: "520000", weeks: 52 });
 */
export const fundBudget: Action<FundingOptions, FundedOffer> = defineAction(
  BUDGET_OPTIONS,
  async (context, options) => {
    incentivesIn(context);
    const terms = await readTerms(context, options, BUDGET_REACH);
    const isDecided = terms.span[0] <= context.now;
    const decided = `The present week's ${terms.result.perWeek} is shared by last week's votes, which are closed. If there were none, it comes back as a refund.`;
    return planFunding(context, { kind: Kind.Budget, farm: ZeroHash, quorum: 0n }, terms, {
      opening: "Fund a budget",
      extra: {},
      warnings: isDecided ? [decided] : [],
    });
  },
);

/**
 * Pays those who vote for a farm, once each week has ended. By default it is for the present week alone.
 *
 * @example
 * await offerBribe(exchange, { farm, token: "USDC", total: "500", quorum: "1000" });
 */
export const offerBribe: Action<OfferBribeOptions, OfferedBribe> = defineAction(
  { farm, ...FUNDING_OPTIONS, weeks: v.optional(FUNDING_OPTIONS.weeks, 1), quorum: v.optional(amount, 1n) },
  async (context, options) => {
    const [loaded, terms, baseToken] = await Promise.all([
      chooseFarm(context, options.farm),
      readTerms(context, options, REACH),
      readBaseToken(context),
    ]);
    const { id, info } = loaded;
    const quorum = new TokenAmount(baseToken, readPositiveAmount(term.option("quorum"), options.quorum, baseToken));
    const isListed = await incentivesIn(context).rewards.isListed(id);
    const unlisted = `The ${info.name} is not listed, so it can gain no votes. A week without any is refunded.`;
    return planFunding(context, { kind: Kind.Bribe, farm: id, quorum: quorum.units }, terms, {
      opening: `Reward ${quorum.units > 1n ? `a quorum of ${quorum.value} ` : ""}votes for the ${info.name}`,
      extra: { farm: info, quorum: quorum.value },
      warnings: [...warningsAbout(loaded), ...(isListed ? [] : [unlisted])],
    });
  },
);

/** The present week's pot is for the whole of that week, and so partly for time that has passed. */
async function readTimePassed(
  context: Context,
  id: string,
  { span: [firstWeek], result: { perWeek } }: Terms,
): Promise<{ missed: TokenAmount; warnings: string[] }> {
  const partFor = (seconds: bigint): TokenAmount => new TokenAmount(perWeek.token, (perWeek.units * seconds) / WEEK);
  if (firstWeek !== weekOf(context.now)) return { missed: partFor(0n), warnings: [] };
  const meter = meterOf(context, id);
  const passed = context.now - firstWeek;
  const [lastWeek, [metered = 0n]] = await Promise.all([meter.getMeterEnd(id), meter.getIdleSeconds(id, firstWeek, 1)]);
  const idle = lastWeek < firstWeek ? passed : metered / SECOND;
  const missed = partFor(idle);
  const earned = partFor(passed - idle);
  const about = (part: TokenAmount): string => `${part.toSignificant(4)} ${part.token.symbol}`;
  const fates = [
    ...(missed.units > 0n ? [`about ${about(missed)} comes back as a refund when it ends`] : []),
    ...(earned.units > 0n ? [`about ${about(earned)} goes at once to those who have provided so far`] : []),
  ];
  const warning = `Part of the present week has passed. Of its ${perWeek}, ${fates.join(", and ")}.`;
  return { missed, warnings: fates.length > 0 ? [warning] : [] };
}
