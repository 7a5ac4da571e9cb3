import type { AddressLike, Signer } from "ethers";
import * as z from "zod/mini";
import { IERC20__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/IERC20__factory";
import { phrase, term } from "../base/phrase";
import { BIN_SHARE_UNIT, isBinShare } from "../engine/common/shares";
import { label, type ProtocolPlan } from "../records/plan";
import { flag, group, invalidOption, parseOptions, units, wholeNumber } from "../values/options";
import { formatProtocolFee } from "../values/tiers";
import { probe, tokenAt, wrappedNativeAt } from "./addresses";
import { contract, share } from "./options";

export interface DeployProtocolOptions {
  /** The protocol's share of swap fees, from 0 to 10^12 (100%). The default is 0. */
  protocolFee?: bigint;
  /** Another share for the bin pools, in the same unit. They take only whole thousandths, up to 25%. */
  binProtocolFee?: bigint;
  /** Deploy the range pools behind a proxy, whose admin can replace the code. The default is immutable. */
  upgradeable?: boolean;
  /**
   * Make the timelock admin of the range pools and owner of the bin factory. By default the signer stays both. Whoever
   * locks first can then pass anything alone, so with a token that others hold, call `handToTimelock` later instead.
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
}

/** The rules that governance starts with. Each time is in seconds, and at most a year. */
export interface GovernanceOptions {
  /** From a proposal to the snapshot of votes. The default is a day. */
  votingDelay?: number;
  /** For which a ballot is open. The default is a week, and the least a minute. */
  votingPeriod?: number;
  /** From queueing a proposal to executing it. The default is two days. */
  timelockDelay?: number;
  /** The votes needed to propose. The default is a thousandth of the base token's supply. */
  proposalThreshold?: bigint;
  /** The part of all votes that must be cast in favour or as abstentions. The default is 4, and the most 50. */
  quorumPercent?: number;
}

// The limits keep out rules under which no proposal could pass, not even one to mend them.
const MINUTE = 60;
const DAY = 86_400;
const YEAR = 365 * DAY;
const MAX_QUORUM_PERCENT = 50;
/** Just under what the longest lockup gives at deployment. */
const VOTES_PER_TOKEN = 5n;

const OPTIONS = group({
  protocolFee: z.prefault(share, 0n),
  binProtocolFee: z.optional(share),
  upgradeable: flag,
  handToTimelock: flag,
  wrappedNative: contract,
  baseToken: contract,
  newToken: z.prefault(
    group({
      name: z.prefault(label, "Tickwork"),
      symbol: z.prefault(label, "TICK"),
      supply: z.prefault(units(1n, 128n), 1_000_000n * 10n ** 18n),
    }),
    {},
  ),
  escrow: z.prefault(group({ name: z.prefault(label, "Tickwork Votes"), symbol: z.prefault(label, "veTICK") }), {}),
  governance: z.prefault(
    group({
      votingDelay: z.prefault(wholeNumber(0, YEAR, "seconds"), DAY),
      votingPeriod: z.prefault(wholeNumber(MINUTE, YEAR, "seconds"), 7 * DAY),
      timelockDelay: z.prefault(wholeNumber(0, YEAR, "seconds"), 2 * DAY),
      proposalThreshold: z.optional(units(0n, 208n)),
      quorumPercent: z.prefault(wholeNumber(0, MAX_QUORUM_PERCENT, "percent"), 4),
    }),
    {},
  ),
});

/** Finds every fault that can be found before a transaction is paid for. */
export async function planProtocol(signer: Signer, options: DeployProtocolOptions): Promise<ProtocolPlan> {
  const { governance, ...parsed } = parseOptions(OPTIONS, options);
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
  const supply = baseToken ? await supplyOf(signer, baseToken) : parsed.newToken.supply;
  const proposalThreshold = thresholdFor(supply, governance.proposalThreshold, parsed.handToTimelock);
  return {
    ...parsed,
    binProtocolFee,
    sandbox: false,
    wrappedNative,
    baseToken,
    governance: { ...governance, proposalThreshold },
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

function supplyOf(signer: Signer, token: string): Promise<bigint> {
  const erc20 = IERC20__factory.connect(token, signer);
  const complaint = phrase`${term.option("baseToken")} must be an ERC-20, but ${token} reports no supply.`;
  return probe(complaint, () => erc20.totalSupply());
}

/** A token of which none is minted yet says nothing about what is a fair threshold. */
function thresholdFor(supply: bigint, chosen: bigint | undefined, handToTimelock: boolean): bigint {
  if (chosen === undefined && supply < 1_000n && handToTimelock) {
    throw invalidOption(
      `With a supply of ${supply}, anyone could propose.`,
      phrase`Set ${term.option("governance.proposalThreshold")}.`,
    );
  }
  if (chosen !== undefined && supply > 0n && chosen > supply * VOTES_PER_TOKEN) {
    const most = `${supply * VOTES_PER_TOKEN}, about the votes of the whole supply`;
    throw invalidOption(
      phrase`${term.option("governance.proposalThreshold")} must be at most ${most}, but is ${chosen}.`,
    );
  }
  return chosen ?? supply / 1_000n;
}
