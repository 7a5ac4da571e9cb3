import { time } from "@nomicfoundation/hardhat-network-helpers";
import { id, parseEther, type Signer } from "ethers";
import { Vote, type PoolKey, type Protocol } from "../../sdk";
import type { ProposalCreatedEvent } from "../../typechain-types/contracts/escrow/EscrowGovernor";
import { heading, mined, say } from "./narration";
import { showAmount } from "./tokens";

const STAKE = parseEther("10000");
const TICK = { symbol: "TICK", decimals: 18 };
const VOTES = { symbol: "votes", decimals: 18 };

/** Someone who has locked tokens. */
export interface Locker {
  name: string;
  signer: Signer;
  years: number;
}

/** The protocol is connected to its deployer, who holds all the tokens. */
export async function tourLocking({ baseToken, escrow }: Protocol, lockers: Locker[]): Promise<void> {
  heading("Lock tokens for votes");
  for (const { name, signer, years } of lockers) {
    await mined(baseToken.transfer(signer, STAKE));
    await mined(baseToken.connect(signer).approve(escrow, STAKE));
    const locked = await mined(escrow.connect(signer).stakeToSender(STAKE, time.duration.years(years)));
    await mined(escrow.connect(signer).delegate(signer));
    const votes = showAmount(await escrow.getVotes(signer), VOTES);
    say(
      `${name} locked ${showAmount(STAKE, TICK)} for ${years} ${years === 1 ? "year" : "years"}, and has ${votes}`,
      locked,
    );
  }
}

/** The first locker proposes to raise the protocol's share in both kinds of pool, and the second votes against. */
export async function tourProposal(
  protocol: Protocol,
  [proposer, opponent]: [Locker, Locker],
  key: PoolKey,
): Promise<void> {
  const { clamm, factory } = protocol;
  const governor = protocol.governor.connect(proposer.signer);
  const calls = [
    clamm.interface.encodeFunctionData("changeProtocolFee", [200_000_000_000n]),
    clamm.interface.encodeFunctionData("settlePool", [key]),
    factory.interface.encodeFunctionData("setProtocolFeeRatio", [200]),
  ];
  const [targets, values, description] = [[clamm, clamm, factory], [0, 0, 0], "Take 20% of fees"];

  heading("Pass a proposal");
  const proposed = await mined(governor.propose(targets, values, calls, description));
  const { proposalId, voteStart, voteEnd } = proposed.event<ProposalCreatedEvent.OutputObject>("ProposalCreated");
  say(`${proposer.name} proposed to raise the protocol's share of fees to 20%`, proposed);

  await time.increaseTo(voteStart);
  await mined(governor.connect(opponent.signer).castVote(proposalId, Vote.Against));
  const voted = await mined(governor.castVote(proposalId, Vote.For));
  const { forVotes, againstVotes } = await governor.proposalVotes(proposalId);
  say(`A day later: ${showAmount(forVotes, VOTES)} for, and ${showAmount(againstVotes, VOTES)} against`, voted);

  await time.increaseTo(voteEnd);
  const queued = await mined(governor.queue(targets, values, calls, id(description)));
  say("The ballot closed after a week, and the proposal went to the timelock", queued);

  await time.increaseTo(await governor.proposalEta(proposalId));
  const executed = await mined(governor.execute(targets, values, calls, id(description)));
  say(`Executed after two more days: the share is now ${(await clamm.getProtocolFee()) / 10n ** 10n}%`, executed);
}
