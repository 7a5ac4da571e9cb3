import { id } from "ethers";
import {
  getToken,
  listPools,
  lock,
  requireContract,
  TokenAmount,
  Vote,
  type PoolInfo,
  type SignerExchange,
} from "../../sdk";
import { mined } from "../embedded/mined";
import { showAmount, type Tour } from "./narration";

export async function tourLocking({ alice, bob, heading, say }: Tour): Promise<void> {
  heading("Lock tokens for votes");
  for (const [name, user, duration] of [
    ["Alice", alice, "4 years"],
    ["Bob", bob, "1 year"],
  ] as const) {
    const locked = await lock(user, { amount: "10000", duration });
    const votes = await showVotes(user, await user.contracts.escrow.getVotes(user.account));
    say(`${name} locked ${showAmount(locked.lockup.amount)} for ${duration}, and has ${votes}`, locked);
  }
}

/**
 * Alice proposes to raise the protocol's share in both kinds of pool, and to let the range pools take votes. Bob votes
 * against. The SDK has no actions for governance, so this calls the contracts.
 */
export async function tourProposal(
  { alice, bob, heading, say, waitUntil }: Tour,
  rangePool: PoolInfo<"range">,
  binPool: PoolInfo,
): Promise<void> {
  const { clamm, factory } = alice.contracts;
  const governor = requireContract(alice, "governor");
  const rewards = requireContract(alice, "rewards");
  const farms = (await listPools(alice)).filter(({ engine }) => engine === "range");
  const calls = [
    clamm.interface.encodeFunctionData("changeProtocolFee", [200_000_000_000n]),
    clamm.interface.encodeFunctionData("settlePool", [rangePool.key]),
    factory.interface.encodeFunctionData("setProtocolFeeRatio", [200]),
    factory.interface.encodeFunctionData("updateProtocolFeeRatioForPool", [binPool.id]),
    ...farms.map((farm) => rewards.interface.encodeFunctionData("setListed", [farm.id, true])),
  ];
  const targets = [clamm, clamm, factory, factory, ...farms.map(() => rewards)];
  const values = calls.map(() => 0);
  const description = "Take 20% of fees, and list the range pools";
  const proposalId = await governor.hashProposal(targets, values, calls, id(description));

  heading("Pass a proposal");
  const proposed = await mined(governor.propose(targets, values, calls, description));
  say("Alice proposed to raise the protocol's share to 20%, and to list two farms", proposed);

  await waitUntil(await governor.proposalSnapshot(proposalId));
  await mined(governor.connect(bob.signer).castVote(proposalId, Vote.Against));
  const voted = await mined(governor.castVote(proposalId, Vote.For));
  const { forVotes, againstVotes } = await governor.proposalVotes(proposalId);
  say(`A day later: ${await showVotes(alice, forVotes)} for, and ${await showVotes(bob, againstVotes)} against`, voted);

  await waitUntil(await governor.proposalDeadline(proposalId));
  const queued = await mined(governor.queue(targets, values, calls, id(description)));
  say("The ballot closed after a week, and the proposal went to the timelock", queued);

  await waitUntil(await governor.proposalEta(proposalId));
  const executed = await mined(governor.execute(targets, values, calls, id(description)));
  say(`Executed after two more days: the share is now ${(await clamm.getProtocolFee()) / 10n ** 10n}%`, executed);
}

/** Votes have the decimals of the token that is locked. */
async function showVotes(user: SignerExchange, votes: bigint): Promise<string> {
  return showAmount(new TokenAmount(await getToken(user, { token: "TICK" }), votes), "votes");
}
