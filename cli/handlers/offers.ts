// Paying for liquidity and for votes.
import * as sdk from "../../sdk";
import * as readFarm from "../farm-inputs";
import * as read from "../inputs";
import type { Fact } from "../output/table";
import { timeText } from "../output/values";
import type { Cli } from "../session";
import { PREVIEW, spend } from "../spending";

export function fundFarm(cli: Cli, input: readFarm.FundingInput & { weeks: string }): Promise<void> {
  const options = { ...readFarm.funding(input), weeks: read.count(input.weeks, "--weeks"), ...PREVIEW };
  if (read.isWord(input.farm, "budget")) {
    return spend(cli, (exchange) => sdk.fundBudget(exchange, options), {
      before: (offer, { account }) =>
        termFacts(
          offer,
          `only from the week after next${offer.refundee === account ? "" : ", and only by the refundee"}`,
        ),
    });
  }
  const farm = readFarm.farm(input.farm);
  return spend(cli, (exchange) => sdk.fundFarm(exchange, { farm, ...options }), {
    before: (offer) => termFacts(offer),
  });
}

export function offerBribe(
  cli: Cli,
  input: readFarm.FundingInput & { weeks?: string; quorum?: string },
): Promise<void> {
  const options = {
    farm: readFarm.farm(input.farm),
    ...readFarm.funding(input),
    weeks: read.count(input.weeks, "--weeks"),
    quorum: read.number(input.quorum, "--quorum"),
  };
  return spend(cli, (exchange) => sdk.offerBribe(exchange, { ...options, ...PREVIEW }), {
    before: (offer) => [
      ["Quorum", options.quorum ? `${offer.quorum} votes` : "none, so one vote could take it all: see --quorum"],
      ...termFacts(offer),
    ],
  });
}

export function cancelBudget(cli: Cli, input: { token: string; from?: string; recipient?: string }): Promise<void> {
  const options = {
    token: input.token,
    from: read.date(input.from, "--from"),
    recipient: read.address(input.recipient, "--recipient"),
  };
  return spend(cli, (exchange) => sdk.cancelBudget(exchange, { ...options, ...PREVIEW }));
}

function termFacts({ end }: sdk.FundedOffer, cancellable: string = "no"): Fact[] {
  return [
    ["Ends", timeText(end)],
    ["Can be cancelled", cancellable],
  ];
}
