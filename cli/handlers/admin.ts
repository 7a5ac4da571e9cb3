import * as sdk from "../../sdk";
import { checkReviewed } from "../../sdk/deploy/hand-over";
import * as read from "../inputs";
import { consentToJob, recording, report } from "../jobs";
import { plain } from "../output/json";
import { facts } from "../output/table";
import { withRecordLocked } from "../records";
import { Session, type Cli } from "../session";
import { PREVIEW, spend } from "../spending";

interface TierInput {
  fee: string;
  spacing?: string;
}

export async function showAdmin(cli: Cli): Promise<void> {
  const session = await Session.open(cli);
  const { range, bins } = await sdk.getAdministration(await session.reader());
  const contracts = Object.entries(session.record().contracts);
  const named = (address: string): string => {
    const [name] = contracts.find(([, contract]) => contract.address === address) ?? [];
    return name ? `${address} (${name})` : address;
  };
  cli.terminal.result(plain({ range, bins }), (palette) => [
    palette.bold("Range pools"),
    ...facts(palette, [
      ["Admin", named(range.admin)],
      ["Protocol's share", range.protocolFee],
      ["Fee receiver", named(range.feeReceiver)],
      ["Code", range.implementation ? `upgradeable, at ${named(range.implementation)}` : "immutable"],
      ...range.tiers.map(({ fee, tickSpacing }): [string, string] => ["Tiers", `${fee} at spacing ${tickSpacing}`]),
    ]),
    palette.bold("Bin pools"),
    ...facts(palette, [
      ["Admin", named(bins.admin)],
      ["Protocol's share", bins.protocolFee],
      ["Fee receiver", named(bins.feeReceiver)],
    ]),
  ]);
}

export function addTier(cli: Cli, input: TierInput): Promise<void> {
  const tier = tierOf(input);
  return spend(cli, (exchange) => sdk.addFeeTier(exchange, { ...tier, ...PREVIEW }));
}

export function removeTier(cli: Cli, input: TierInput): Promise<void> {
  const tier = tierOf(input);
  return spend(cli, (exchange) => sdk.removeFeeTier(exchange, { ...tier, ...PREVIEW }));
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
  const [receiverIn, engine] = [
    addressOr("distributor", input.receiver, "The receiver"),
    read.engine(input.engine, "--engine"),
  ];
  return spend(cli, (exchange, session) =>
    sdk.setFeeReceiver(exchange, { receiver: receiverIn(session), engine, ...PREVIEW }),
  );
}

export function transferAdmin(
  cli: Cli,
  input: { recipient: string; engine?: string; reviewedProposals?: string },
): Promise<void> {
  const [recipientIn, engine] = [
    addressOr("timelock", input.recipient, "The recipient"),
    read.engine(input.engine, "--engine"),
  ];
  const reviewed = read.count(input.reviewedProposals, "--reviewed-proposals");
  return spend(cli, async (exchange, session) => {
    const [recipient, { governor, timelock }] = [recipientIn(session), session.record().contracts];
    const preview = await sdk.transferAdmin(exchange, { recipient, engine, ...PREVIEW });
    if (governor && recipient === timelock?.address && preview.calls.length > 0) {
      await checkReviewed(exchange.provider, governor.address, reviewed);
    }
    return preview;
  });
}

export async function upgrade(cli: Cli, input: read.WaitingInput & { implementation?: string }): Promise<void> {
  const [implementation, waiting] = [read.address(input.implementation, "--implementation"), read.waiting(input)];
  if (implementation) return spend(cli, (exchange) => sdk.upgradeRangePools(exchange, { implementation, ...PREVIEW }));

  const session = await Session.open(cli);
  const sender = { cli, signer: await session.signer(), chainId: session.chainId };
  await withRecordLocked(cli.host.folder, session.chainId, async () => {
    const job = await sdk.prepareUpgrade(sender.signer, { record: session.record(), ...waiting, ...recording(cli) });
    if (!(await consentToJob(sender, job, "Replace the range pools' code with this package's.", []))) return;
    const record = await job.send();
    report(cli, record, "Upgraded.", `upgrade${record.upgrades}.`);
  });
}

function tierOf({ fee, spacing }: TierInput): { fee: string; tickSpacing?: number } {
  return { fee: read.percent(fee, "The fee"), tickSpacing: read.count(spacing, "--spacing") };
}

/** An address, or the name of one contract of the record. */
function addressOr(contract: string, text: string, name: string): (session: Session) => string {
  const address = text.trim().toLowerCase() === contract ? undefined : read.address(text, name);
  return (session) => address ?? (session.record().contracts[contract]?.address as string);
}
