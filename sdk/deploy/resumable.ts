import type { Provider, Signer } from "ethers";
import * as v from "valibot";
import { serialisable, toJson, type Saved } from "../base/json";
import { phrase, term } from "../base/phrase";
import { showValue } from "../base/text";
import { addressesIn, checkRecord } from "../records/connect";
import type { ProtocolPlan } from "../records/plan";
import { DEPLOY_AFRESH, newRecord, parseRecord, planOf, type DeploymentRecord } from "../records/record";
import { explained } from "../rpc/explain";
import { providerOf } from "../rpc/signers";
import { readChainId } from "../rpc/timeline";
import { coinSymbol, group, invalidOption, parseOptions } from "../values/options";
import { anything } from "../values/schemas";
import { formatProtocolFee } from "../values/tiers";
import type { Builder } from "./builder";
import { finishedJob, JOB_OPTIONS, prepareJob, type Job, type JobOptions } from "./job";
import { buildProtocol, type Addresses } from "./protocol";
import { planProtocol, type DeployProtocolOptions } from "./protocol-options";
import { buildSandbox, SANDBOX_PROTOCOL_FEE, SANDBOX_SYMBOLS } from "./sandbox";
import { PACKAGE_VERSION } from "./version";

export interface PrepareDeploymentOptions extends JobOptions {
  /** What was saved last, to carry on from. The deployment keeps the options that it was begun with. */
  record?: Saved<DeploymentRecord>;
  /** As `deployProtocol` takes them. */
  protocol?: DeployProtocolOptions;
  /** Add four test tokens for the signer, pools and farms. The protocol's share is then 10% by default. */
  sandbox?: boolean;
  /** What to call the native coin, in place of its chain's name for it. An unfinished record takes note of it. */
  coinSymbol?: string;
}

const OPTIONS = group({
  ...JOB_OPTIONS,
  record: v.optional(anything<Saved<DeploymentRecord>>()),
  protocol: v.optional(anything<DeployProtocolOptions>(), {}),
  sandbox: v.optional(v.boolean("true or false")),
  coinSymbol,
});

/**
 * Checks and costs a deployment of the whole protocol that keeps a record, and can be stopped at any moment. With the
 * record of one that was stopped, it is the rest of that. With that of a finished one, it is nothing.
 *
 * @example
 * const job = await prepareDeployment(signer, { record: stored, save: (record) => store(record), sandbox: true });
 * console.log(`${job.remaining} transactions, for about ${job.gasCost}`);
 * const exchange = await connectRecord(signer, await job.send());
 */
export function prepareDeployment(signer: Signer, options: PrepareDeploymentOptions): Promise<Job> {
  return explained(async () => {
    const { record: saved, protocol, sandbox, coinSymbol: coin, ...settings } = parseOptions(OPTIONS, options);
    const earlier = saved === undefined ? undefined : parseRecord(saved);
    const provider = providerOf(signer);
    if (earlier) await checkRecord(provider, earlier);

    const asked = await planDeployment(signer, protocol, sandbox);
    const record = earlier ?? (await beginRecord(provider, asked));
    const plan = planOf(record);
    checkAgrees({ ...protocol, sandbox }, asked, plan);
    if (record.isComplete) {
      addressesIn(record);
      return finishedJob(signer, record, Object.keys(record.transactions).length);
    }

    if (coin) record.coinSymbol = coin;
    const furnish = (builder: Builder, addresses: Addresses): Promise<void> =>
      buildSandbox(builder, addresses, record.transactions.binFarms?.afterBlock);
    const build = (builder: Builder): Promise<unknown> =>
      buildProtocol(builder, plan, plan.sandbox ? furnish : undefined);
    const finish = (): void => {
      record.isComplete = true;
      record.tokens.push(...SANDBOX_SYMBOLS.flatMap((symbol) => record.contracts[symbol]?.address ?? []));
    };
    return prepareJob(signer, { record, prefix: "", build, finish }, settings);
  });
}

/**
 * The options of a new deployment, checked and with every default. It sends nothing.
 *
 * @example
 * const { governance } = await planDeployment(signer, { baseToken });
 */
export function planDeployment(
  signer: Signer,
  protocol: DeployProtocolOptions = {},
  sandbox: boolean = false,
): Promise<ProtocolPlan> {
  return explained(async () => {
    const plan = await planProtocol(signer, protocol);
    if (!sandbox) return serialisable(plan);
    if (plan.wrappedNative) {
      throw invalidOption(
        "A sandbox has a test token named WETH, so it needs a wrapped coin of its own.",
        phrase`Leave ${term.option("wrappedNative")} out.`,
      );
    }
    const protocolFee = protocol.protocolFee ?? SANDBOX_PROTOCOL_FEE;
    return serialisable({ ...plan, protocolFee, binProtocolFee: protocol.binProtocolFee ?? protocolFee, sandbox });
  });
}

async function beginRecord(provider: Provider, plan: ProtocolPlan): Promise<DeploymentRecord> {
  return { ...newRecord(await readChainId(provider), toJson(plan) as object), begunWith: PACKAGE_VERSION };
}

/** Compares only what was given, in the form that it has in a plan. */
function checkAgrees(given: object, asked: object, begun: object, path: string = ""): void {
  for (const [name, value] of Object.entries(given).filter(([, each]) => each !== undefined)) {
    const [mine, theirs] = [asked, begun].map((plan): unknown => Reflect.get(plan, name));
    if (typeof mine === "object") checkAgrees(value, mine as object, theirs as object, `${path}${name}.`);
    else if (mine !== theirs) {
      const write = (each: unknown): string =>
        /fee$/i.test(name) ? formatProtocolFee(each as bigint) : showValue(each);
      const recorded = theirs === undefined ? "unset" : write(theirs);
      throw invalidOption(
        phrase`The recorded deployment has ${term.option(path + name)} ${recorded}, and not ${write(mine)}.`,
        phrase`Leave that option out, or ${DEPLOY_AFRESH}.`,
      );
    }
  }
}
