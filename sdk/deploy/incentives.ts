import { resolveAddress, ZeroAddress, type AddressLike, type Signer } from "ethers";
import * as v from "valibot";
import { connectClamm, connectContract, type IncentiveName } from "../abi/contracts";
import { connectIncentives } from "../abi/incentives";
import { contractError } from "../abi/reverts";
import type { Incentives } from "../abi/types";
import { phrase, term } from "../base/phrase";
import { warningThrough } from "../client/connect";
import { hasMeter, NO_METER } from "../client/incentives";
import { explained } from "../rpc/explain";
import { account, group, parseOptions, warningHandler } from "../values/options";
import { contractAt, probe, wrappedNativeAt } from "./addresses";
import { plainBuilder, type Builder } from "./builder";
import { contract } from "./options";

export interface DeployIncentivesOptions {
  /** The voting escrow whose votes steer the budgets. */
  escrow: AddressLike;
  clamm: AddressLike;
  factory: AddressLike;
  /** The chain's WETH9-style token. */
  wrappedNative: AddressLike;
  /** Who chooses the farms that can be voted for. The default is the signer. */
  owner?: AddressLike;
  /** Told, before anything is sent, if the range pools have no meter. Throw to stop. The default is `console.warn`. */
  onWarning?: (message: string) => void;
}

type Parts = Record<Exclude<keyof DeployIncentivesOptions, "onWarning">, string>;

const OPTIONS = group({
  escrow: contract,
  clamm: contract,
  factory: contract,
  wrappedNative: contract,
  owner: v.optional(account),
  onWarning: warningHandler,
});

/**
 * Deploys the bin farms, and then the contract that holds the rewards and the votes, in a transaction each. Nothing
 * that is there already changes.
 *
 * @example
 * const { rewards, binFarms } = await deployIncentives(signer, { escrow, clamm, factory, wrappedNative });
 * await rewards.setListed(poolIdOf(key), true);
 */
export function deployIncentives(signer: Signer, options: DeployIncentivesOptions): Promise<Incentives> {
  return explained(async () => {
    const { onWarning, ...given } = parseOptions(OPTIONS, options);
    const parts = {
      escrow: await contractAt(signer, "escrow", given.escrow),
      clamm: await contractAt(signer, "clamm", given.clamm),
      factory: await contractAt(signer, "factory", given.factory),
      wrappedNative: await wrappedNativeAt(signer, given.wrappedNative),
      owner: await resolveAddress(given.owner ?? signer),
    };
    if (parts.owner === ZeroAddress) throw contractError("OwnableInvalidOwner", parts.owner);
    // The constructor takes any two contracts, and would keep them for good in the wrong order.
    const clamm = connectClamm(parts.clamm, signer);
    const escrow = connectContract("escrow", parts.escrow, signer);
    await probe(phrase`${term.option("escrow")} must be a voting escrow, but ${parts.escrow} has no votes.`, () =>
      escrow.getVotes(parts.owner),
    );
    await probe(phrase`${term.option("clamm")} must be the range pools, but ${parts.clamm} has no fee tiers.`, () =>
      clamm.getFeeTiers(),
    );
    if (!(await hasMeter({ clamm }))) warningThrough(onWarning)(NO_METER);
    return connectIncentives(await buildIncentives(plainBuilder(signer), parts), signer);
  });
}

export async function buildIncentives(
  builder: Builder,
  { escrow, clamm, factory, wrappedNative, owner }: Parts,
): Promise<Record<IncentiveName, string>> {
  const binFarms = await builder.create("binFarms", "BinFarms", factory, wrappedNative);
  return { binFarms, rewards: await builder.create("rewards", "Rewards", escrow, clamm, binFarms, owner) };
}
