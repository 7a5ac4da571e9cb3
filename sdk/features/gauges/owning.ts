import { ZeroAddress } from "ethers";
import * as v from "valibot";
import { writeTime } from "../../base/dates";
import { TickworkError } from "../../base/error";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context, Plan } from "../../client/actions/plan";
import { requireContract } from "../../client/exchange";
import { incentivesIn } from "../../client/incentives";
import type { Parsed } from "../../values/options";
import { WEEK, weekOf } from "../../values/weeks";
import { chooseFarm, farm, warningsAbout, type FarmInfo, type FarmLike } from "../incentives/farms";

export interface SetGaugeListedOptions {
  farm: FarmLike;
  /** The default is true. */
  listed?: boolean;
}

export interface GaugeListing {
  farm: FarmInfo;
  isListed: boolean;
  wasListed: boolean;
}

const OPTIONS = { farm, listed: v.optional(v.boolean("true or false"), true) };

/**
 * Lets a farm gain votes, or stops it. Only the list's owner can. If it is so already, this sends nothing.
 *
 * @example
 * await setGaugeListed(exchange, { farm: { base: "ETH", quote: "USDC" } });
 * await setGaugeListed(exchange, { farm: binFarm, listed: false });
 */
export const setGaugeListed: Action<SetGaugeListedOptions, GaugeListing> = defineAction(OPTIONS, planListing);

async function planListing(
  context: Context,
  { farm: name, listed }: Parsed<typeof OPTIONS>,
): Promise<Plan<GaugeListing>> {
  const { rewards } = incentivesIn(context);
  const loaded = await chooseFarm(context, name);
  const { id, info } = loaded;
  const week = weekOf(context.now);
  const [wasListed, owner, { forFarm }] = await Promise.all([
    rewards.isListed(id),
    rewards.owner(),
    rewards.getVotes(week, id, ZeroAddress),
  ]);
  const result = { farm: info, isListed: listed, wasListed };
  if (wasListed === listed) {
    const message = `The ${info.name} is ${listed ? "listed" : "unlisted"} already`;
    return { calls: [], expected: { result, movements: [], message } };
  }

  const contract = requireContract(context.exchange, "rewards");
  if (owner !== context.account) throw notOwner(context, owner, `setListed(${id}, ${listed}) on ${contract.target}`);
  const stillPaid = `This week's votes for it stand, so it has a part of the budgets until ${writeTime(week + 2n * WEEK)}.`;
  return {
    calls: [{ contract, steps: [contract.interface.encodeFunctionData("setListed", [id, listed])] }],
    warnings: listed ? warningsAbout(loaded) : forFarm > 0n ? [stillPaid] : [],
    expected: { result, movements: [], message: `${listed ? "List" : "Unlist"} the ${info.name}` },
  };
}

function notOwner({ exchange, account }: Context, owner: string, call: string): TickworkError {
  const [sentence, remedy] =
    owner === ZeroAddress
      ? ["The list of farms has no owner, so it can never change.", "Fund the farm itself instead."]
      : owner === exchange.addresses.timelock
        ? [`The timelock, ${owner}, owns the list of farms.`, `Make a proposal that calls ${call}.`]
        : [`Only ${owner} may change the list of farms, and the caller is ${account}.`, "Send it from that account."];
  return new TickworkError("NotAdmin", sentence, remedy, { args: [account, owner] });
}
