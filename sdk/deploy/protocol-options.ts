import type { AddressLike, Signer } from "ethers";
import * as v from "valibot";
import { phrase, term } from "../base/phrase";
import { BIN_SHARE_UNIT, isBinShare } from "../engine/common/shares";
import { label, type ProtocolPlan } from "../records/plan";
import { flag, group, invalidOption, parseOptions, units, warningHandler } from "../values/options";
import { formatProtocolFee } from "../values/tiers";
import { tokenAt, wrappedNativeAt } from "./addresses";
import { GOVERNANCE_OPTIONS, planGovernance, type GovernanceOptions } from "./governance-options";
import { contract, share } from "./options";

export interface DeployProtocolOptions {
  /** The protocol's share of swap fees, from 0 to 10^12 (100%). The default is 0. */
  protocolFee?: bigint;
  /** Another share for the bin pools, in the same unit. They take only whole thousandths, up to 25%. */
  binProtocolFee?: bigint;
  /** Deploy the range pools behind a proxy, whose admin can replace the code. The default is immutable. */
  upgradeable?: boolean;
  /** Make the six tiers untimed: their pools count no seconds per liquidity, and cross ticks for less gas. */
  untimed?: boolean;
  /**
   * Make the timelock admin of the range pools, and owner of the bin factory and the list of farms. By default the
   * signer keeps those roles. Until others lock, one large holder can pass anything, so with a token that others hold,
   * call `handToTimelock` later.
   */
  handToTimelock?: boolean;
  /** The chain's WETH9-style token. Without it, a new one is deployed. */
  wrappedNative?: AddressLike;
  /** The ERC-20 to lock. Without it, `newToken` is deployed. */
  baseToken?: AddressLike;
  /** A token of 18 decimals, all given to the signer. The default is a million of Tickwork (TICK). */
  newToken?: { name?: string; symbol?: string; supply?: bigint };
  /** The name and symbol of the votes. The default is Tickwork Votes (veTICK). */
  escrow?: { name?: string; symbol?: string };
  governance?: GovernanceOptions;
  /** Told, before anything is sent, of options that are allowed but unwise. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}

const OPTIONS = group({
  protocolFee: v.optional(share, 0n),
  binProtocolFee: v.optional(share),
  upgradeable: flag,
  untimed: flag,
  handToTimelock: flag,
  wrappedNative: contract,
  baseToken: contract,
  newToken: v.optional(
    group({
      name: v.optional(label, "Tickwork"),
      symbol: v.optional(label, "TICK"),
      supply: v.optional(units(1n, 128n), 1_000_000n * 10n ** 18n),
    }),
    {},
  ),
  escrow: v.optional(group({ name: v.optional(label, "Tickwork Votes"), symbol: v.optional(label, "veTICK") }), {}),
  governance: v.optional(GOVERNANCE_OPTIONS, {}),
  onWarning: warningHandler,
});

/** Finds every fault that can be found before a transaction is paid for. */
export async function planProtocol(signer: Signer, options: DeployProtocolOptions): Promise<ProtocolPlan> {
  const { governance, onWarning = console.warn, ...parsed } = parseOptions(OPTIONS, options);
  if (options.baseToken !== undefined && options.newToken !== undefined) {
    throw invalidOption(
      "There are two tokens to lock.",
      phrase`Give ${term.option("baseToken")} to lock an existing token, or ${term.option("newToken")} to deploy one, but not both.`,
    );
  }
  const binProtocolFee = checkedBinFee(parsed.binProtocolFee ?? parsed.protocolFee);

  const wrappedNative =
    parsed.wrappedNative === undefined ? undefined : await wrappedNativeAt(signer, parsed.wrappedNative);
  const baseToken = parsed.baseToken === undefined ? undefined : await tokenAt(signer, "baseToken", parsed.baseToken);
  return {
    ...parsed,
    binProtocolFee,
    sandbox: false,
    wrappedNative,
    baseToken,
    governance: await planGovernance(signer, governance, { ...parsed, baseToken }, onWarning),
  };
}

function checkedBinFee(fee: bigint): bigint {
  if (!isBinShare(fee)) {
    const orSetIt = term.hint("setBinProtocolFee", `, or set binProtocolFee to one, where ${BIN_SHARE_UNIT} is 0.1%`);
    throw invalidOption(
      `Bin pools cannot take a share of ${formatProtocolFee(fee)}.`,
      phrase`Choose a multiple of 0.1% up to 25%${orSetIt}.`,
    );
  }
  return fee;
}
