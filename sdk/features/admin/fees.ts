import { resolveAddress, type Addressable } from "ethers";
import { contractError } from "../../abi/reverts";
import { chunksOf } from "../../base/lists";
import { defineAction, type Action } from "../../client/actions/action";
import type { Call, Context } from "../../client/actions/plan";
import { isSink } from "../../client/actions/recipients";
import { engine, readWholeDirectory, type Engine, type EngineOption } from "../../client/directory";
import { BIN_SHARE_UNIT, isBinShare } from "../../engine/common/shares";
import { feeOfFraction } from "../../engine/range/fees";
import { account, flag, invalidOption, parseOptions } from "../../values/options";
import { writePercent } from "../../values/percent";
import { fields } from "../../values/schemas";
import { poolFee } from "../../values/tiers";
import { enginesIn, planChange, type AdminChange } from "./roles";

export interface SetProtocolFeeOptions extends EngineOption {
  /** Of swap fees, such as "10%". Bin pools take multiples of 0.1%, up to 25%. */
  share: string;
  /** Give it to the pools that exist too. Otherwise each keeps its own until someone updates it. */
  updatePools?: boolean;
}

export interface SetFeeReceiverOptions extends EngineOption {
  receiver: string | Addressable;
}

/** Each settlement writes only a few slots, so this many stay far below the cap on a transaction's gas. */
const POOLS_PER_TRANSACTION = 50;

/**
 * Sets the protocol's share of swap fees. `updatePools` adds a transaction for every 50 range pools, and for each bin
 * pool that has another share.
 *
 * @example
 * await setProtocolFee(exchange, { share: "20%", updatePools: true });
 */
export const setProtocolFee: Action<SetProtocolFeeOptions, AdminChange> = defineAction(
  { share: poolFee, engine, updatePools: flag },
  async (context, options) => {
    const { clamm, factory } = context;
    const engines = enginesIn(options);
    const share = feeOfFraction(options.share);
    const shown = writePercent(options.share);
    if (engines.includes("bins") && !isBinShare(share)) {
      const remedy = "Choose a multiple of 0.1% up to 25%, or set that of the range pools alone.";
      throw invalidOption(`Bin pools cannot take a share of ${shown}.`, remedy);
    }
    const ratio = isBinShare(share) ? share / BIN_SHARE_UNIT : 0n;
    const steps = {
      range: clamm.interface.encodeFunctionData("changeProtocolFee", [share]),
      bins: factory.interface.encodeFunctionData("setProtocolFeeRatio", [ratio]),
    };
    const scope = options.updatePools ? "old and new" : "from the next to be created";
    const plan = await planChange(
      context,
      engines,
      steps,
      (pools) => `Take ${shown} of the fees of ${pools}, ${scope}`,
    );
    return options.updatePools
      ? { ...plan, calls: [...plan.calls, ...(await updates(context, engines, ratio))] }
      : plan;
  },
);

/**
 * Sets who is paid the protocol's fees, those not yet collected too. A range pool with a receiver of its own keeps it.
 *
 * @example
 * await setFeeReceiver(exchange, { receiver: protocol.distributor });
 */
export const setFeeReceiver: Action<SetFeeReceiverOptions, AdminChange> = defineAction(
  { receiver: account, engine },
  async (context, options) => {
    const { clamm, factory } = context;
    const receiver = await resolveAddress(options.receiver);
    const { distributor } = context.exchange.addresses;
    if (receiver !== distributor && isSink(context, receiver)) throw contractError("InvalidRecipient", receiver);
    const steps = {
      range: clamm.interface.encodeFunctionData("changeDefaultFeeReceiver", [receiver]),
      bins: factory.interface.encodeFunctionData("setProtocolFeeReceiver", [receiver]),
    };
    const name = receiver === distributor ? "the lockers" : receiver;
    return planChange(
      context,
      enginesIn(options),
      steps,
      (pools) => `Pay the protocol's fees from ${pools} to ${name}`,
    );
  },
);

/**
 * A percentage as the contracts write it, for the options of a deployment.
 *
 * @example
 * await deployProtocol(signer, { protocolFee: protocolFeeOf("10%") });
 */
export function protocolFeeOf(share: string): bigint {
  return feeOfFraction(parseOptions(fields({ share: poolFee }), { share }).share);
}

async function updates(context: Context, engines: Engine[], ratio: bigint): Promise<Call[]> {
  const { clamm, factory } = context.exchange.contracts;
  const pools = (await readWholeDirectory(context)).filter((entry) => engines.includes(entry.engine));
  const settlements = pools.flatMap((entry) =>
    entry.engine === "range" ? [clamm.interface.encodeFunctionData("settlePool", [entry.key])] : [],
  );
  const refreshes = pools.flatMap((entry) =>
    entry.engine === "bins" && entry.report.state.protocolFeeRatioD3 !== ratio
      ? [factory.interface.encodeFunctionData("updateProtocolFeeRatioForPool", [entry.address])]
      : [],
  );
  return [
    ...chunksOf(settlements, POOLS_PER_TRANSACTION).map((steps) => ({ contract: clamm, steps })),
    ...refreshes.map((step) => ({ contract: factory, steps: [step] })),
  ];
}
