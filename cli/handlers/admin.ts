import { isDeepStrictEqual } from "node:util";
import type { Addressable } from "ethers";
import * as sdk from "../../sdk";
import * as read from "../inputs";
import { confirmJob, recording, report } from "../jobs";
import { plain } from "../output/json";
import { facts, type Fact } from "../output/table";
import { withRecordLocked } from "../records";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface TierInput {
  fee: string;
  spacing?: string;
}

interface HandOverInput {
  recipient: string;
  engine?: string;
  reviewedProposals?: string;
}

export async function showAdmin(cli: Cli): Promise<void> {
  const session = await Session.open(cli);
  const { range, bins, farmList } = await sdk.getAdministration(await session.reader());
  const contracts = Object.entries(session.record().contracts);
  const named = (address: string): string => {
    const [name] = contracts.find(([, contract]) => contract.address === address) ?? [];
    return name ? `${address} (${name})` : address;
  };
  const adminFacts = ({ admin, pendingAdmin }: sdk.EngineAdministration): Fact[] => [
    ["Admin", named(admin)],
    ...(pendingAdmin ? [["Offered to", named(pendingAdmin)] satisfies Fact] : []),
  ];
  const tierFact = (tier: sdk.FeeTierInfo): Fact => {
    const isUntimed = range.untimedTiers.some((each) => isDeepStrictEqual(each, tier));
    return ["Tiers", `${tier.fee} at spacing ${tier.tickSpacing}, ${isUntimed ? "untimed" : "timed"}`];
  };
  cli.terminal.result(plain({ range, bins, farmList }), (palette) => [
    palette.bold("Range pools"),
    ...facts(palette, [
      ...adminFacts(range),
      ["Protocol's share", range.protocolFee],
      ["Fee receiver", named(range.feeReceiver)],
      ["Code", range.implementation ? `upgradeable, at ${named(range.implementation)}` : "immutable"],
      ...range.tiers.map(tierFact),
    ]),
    palette.bold("Bin pools"),
    ...facts(palette, [
      ...adminFacts(bins),
      ["Protocol's share", bins.protocolFee],
      ["Fee receiver", named(bins.feeReceiver)],
    ]),
    ...(farmList ? [palette.bold("List of farms"), ...facts(palette, [["Owner", named(farmList.owner)]])] : []),
  ]);
}

export function addTier(cli: Cli, input: TierInput & { untimed?: boolean }): Promise<void> {
  const tier = tierOf(input);
  return spend(cli, (exchange) => sdk.addFeeTier(exchange, { ...tier, untimed: input.untimed, ...PREVIEW }));
}

export function removeTier(cli: Cli, input: TierInput): Promise<void> {
  const tier = tierOf(input);
  return spend(cli, (exchange) => sdk.removeFeeTier(exchange, { ...tier, ...PREVIEW }));
}

export function startClock(cli: Cli, input: read.PoolInput): Promise<void> {
  const pool = read.pool(input);
  return spend(cli, (exchange) => sdk.startClock(exchange, { ...pool, ...PREVIEW }));
}

export function setProtocolFee(
  cli: Cli,
  input: { share: string; engine?: string; updatePools?: boolean },
): Promise<void> {
  const options = { share: read.percent(input.share, "The share"), engine: read.engine(input.engine, "--engine") };
  return spend(cli, (exchange) =>
    sdk.setProtocolFee(exchange, { ...options, updatePools: input.updatePools, ...PREVIEW }),
  );
}

export function setFeeReceiver(cli: Cli, input: { receiver: string; engine?: string }): Promise<void> {
  const receiverIn = addressOr("distributor", input.receiver, "The receiver");
  const engine = read.engine(input.engine, "--engine");
  return spend(cli, (exchange) => sdk.setFeeReceiver(exchange, { receiver: receiverIn(exchange), engine, ...PREVIEW }));
}

export function offerAdmin(cli: Cli, input: HandOverInput): Promise<void> {
  return handOver(cli, sdk.offerAdmin, input);
}

export function withdrawAdminOffer(cli: Cli, input: { engine?: string }): Promise<void> {
  const engine = read.engine(input.engine, "--engine");
  return spend(cli, (exchange) => sdk.withdrawAdminOffer(exchange, { engine, ...PREVIEW }));
}

export function acceptAdmin(cli: Cli, input: { engine?: string }): Promise<void> {
  const engine = read.engine(input.engine, "--engine");
  return spend(cli, (exchange) => sdk.acceptAdmin(exchange, { engine, ...PREVIEW }));
}

export function transferAdmin(cli: Cli, input: HandOverInput): Promise<void> {
  return handOver(cli, sdk.transferAdmin, input);
}

export async function upgrade(cli: Cli, input: read.WaitingInput & { implementation?: string }): Promise<void> {
  const implementation = read.address(input.implementation, "--implementation");
  const waiting = read.waiting(input);
  if (implementation) return spend(cli, (exchange) => sdk.upgradeRangePools(exchange, { implementation, ...PREVIEW }));

  const session = await Session.open(cli);
  const sender = { cli, signer: await session.signer(), chainId: session.chainId };
  await withRecordLocked(cli.host.folder, session.chainId, async () => {
    const onWarning = (message: string): void => cli.terminal.warn(message);
    const job = await sdk.prepareUpgrade(sender.signer, {
      record: session.record(),
      onWarning,
      ...waiting,
      ...recording(cli),
    });
    if (!(await confirmJob(sender, job, "Replace the range pools' code with this package's.", []))) return;
    const record = await job.send();
    report(cli, record, "Upgraded.", (name) => name.startsWith(`upgrade${record.upgrades}.`));
  });
}

function handOver(cli: Cli, action: typeof sdk.transferAdmin, input: HandOverInput): Promise<void> {
  const recipientIn = addressOr("timelock", input.recipient, "The recipient");
  const engine = read.engine(input.engine, "--engine");
  const reviewedProposals = read.count(input.reviewedProposals, "--reviewed-proposals") ?? 0;
  return spend(cli, (exchange) =>
    action(exchange, { recipient: recipientIn(exchange), engine, reviewedProposals, ...PREVIEW }),
  );
}

function tierOf({ fee, spacing }: TierInput): { fee: string; tickSpacing?: number } {
  return { fee: read.percent(fee, "The fee"), tickSpacing: read.count(spacing, "--spacing") };
}

/** An address, or the name of the one contract that makes sense in its place. */
function addressOr(
  contract: "distributor" | "timelock",
  text: string,
  name: string,
): (exchange: sdk.Exchange) => string | Addressable {
  const address = read.isWord(text, contract) ? undefined : read.address(text, name);
  return (exchange) => address ?? sdk.requireContract(exchange, contract);
}
