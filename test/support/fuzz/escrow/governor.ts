// Proposals to change the range pools' share of fees, which take effect if the timelock is their admin by then.
import { id } from "ethers";
import { momentAt } from "../../escrow/model";
import { State } from "../../escrow/proposals";
import { PERCENT_100, sum } from "../../exact";
import { refuseIf } from "../../model";
import { expectSame } from "../../random/assertions";
import type { Rolls } from "../rolls";
import { GOVERNANCE } from "../stage";
import type { Call, Twin, World } from "../world";

interface Proposal {
  id: bigint;
  proposer: string;
  share: bigint;
  /** The arguments that name it in `queue`, `execute` and `cancel`. */
  args: unknown[];
  snapshot: number;
  /** Against, for and abstaining. */
  tally: bigint[];
  voters: Set<string>;
  /** When it may be executed, once it is queued. */
  eta: number;
  end: State | undefined;
}

function stateOf({ now, escrow }: World, { snapshot, tally: [against, inFavour, abstaining], eta, end }: Proposal) {
  if (end !== undefined) return end;
  if (now <= snapshot) return State.Pending;
  if (now <= snapshot + GOVERNANCE.votingPeriod) return State.Active;
  const quorum = (sum(momentAt(escrow.history, snapshot).balances) * BigInt(GOVERNANCE.quorumPercent)) / 100n;
  if (inFavour + abstaining < quorum || inFavour <= against) return State.Defeated;
  return eta === 0 ? State.Succeeded : State.Queued;
}

const votesAt = ({ escrow, stage }: World, user: string, time: number) =>
  momentAt(escrow.history, time).votes[stage.users.indexOf(user)];

export class GovernorTwin implements Twin {
  readonly proposals: Proposal[] = [];

  async check(world: World) {
    const ask = ({ id }: Proposal) =>
      Promise.all(["state", "proposalVotes"].map((view) => world.stage.governor.read(view, id)));
    const expected = this.proposals.map((proposal) => [stateOf(world, proposal), proposal.tally]);
    expectSame("The proposals [I3, I27]", await Promise.all(this.proposals.map(ask)), expected);
  }
}

/** Mostly someone who had votes at that time. */
function anyVoter(world: World, rolls: Rolls, time: number, besides = new Set<string>()) {
  const voters = world.stage.users.filter((user) => votesAt(world, user, time) > 0n && !besides.has(user));
  return rolls.oneIn(8) ? world.anyUser(rolls) : rolls.pick(voters);
}

function propose(world: World, rolls: Rolls): Call {
  const { stage, governor, now } = world;
  const [from, share] = [anyVoter(world, rolls, now - 1), rolls.size(PERCENT_100)];
  if (!from) return undefined;
  const [action, description] = [
    [[stage.clamm], [0n], [stage.clamm.encode("changeProtocolFee", [share])]],
    `Number ${governor.proposals.length}`,
  ];
  return {
    ...{ from, to: stage.governor, method: "propose", args: [...action, description] },
    predict: () =>
      refuseIf(votesAt(world, from, now - 1) < GOVERNANCE.proposalThreshold, "GovernorInsufficientProposerVotes"),
    after({ returned }) {
      world.touch(governor).proposals.push({
        ...{
          id: returned,
          proposer: from,
          share,
          args: [...action, id(description)],
          snapshot: now + GOVERNANCE.votingDelay,
        },
        ...{ tally: [0n, 0n, 0n], voters: new Set<string>(), eta: 0, end: undefined },
      });
    },
  };
}

/** A call that a proposal must be in one state for. */
function inState(
  world: World,
  proposal: Proposal,
  state: State,
  from: string,
  method: string,
  args: unknown[],
  apply: () => unknown,
): Call {
  function predict() {
    refuseIf(stateOf(world, proposal) !== state, "GovernorUnexpectedProposalState");
    world.touch(world.governor);
    return apply();
  }
  return { from, to: world.stage.governor, method, args, predict };
}

function vote(world: World, rolls: Rolls, proposal: Proposal) {
  const [from, support] = [anyVoter(world, rolls, proposal.snapshot, proposal.voters), rolls.mostly(1, [0, 2, 3], 5)];
  if (!from) return undefined;
  const [method, ...extras] = rolls.pick([
    ["castVote"],
    ["castVoteWithReason", "Why"],
    ["castVoteWithReasonAndParams", "Why", "0x01"],
  ]);
  return inState(world, proposal, State.Active, from, method, [proposal.id, support, ...extras], () => {
    refuseIf(proposal.voters.has(from), "GovernorAlreadyCastVote");
    refuseIf(support > 2, "GovernorInvalidVoteType");
    const weight = votesAt(world, from, proposal.snapshot);
    proposal.voters.add(from);
    proposal.tally[support] += weight;
    return weight;
  });
}

const queue = (world: World, rolls: Rolls, proposal: Proposal) =>
  inState(world, proposal, State.Succeeded, world.anyUser(rolls), "queue", proposal.args, () => {
    proposal.eta = world.now + GOVERNANCE.timelockDelay;
  });

const execute = (world: World, rolls: Rolls, proposal: Proposal) =>
  inState(world, proposal, State.Queued, world.anyUser(rolls), "execute", proposal.args, () => {
    refuseIf(world.now < proposal.eta, "TimelockUnexpectedOperationState");
    refuseIf(world.exchange.admin !== world.stage.timelock.address, "NotAdmin");
    world.touch(world.exchange).share = proposal.share;
    proposal.end = State.Executed;
  });

function cancel(world: World, rolls: Rolls, proposal: Proposal): Call {
  const from = rolls.mostly(proposal.proposer, world.stage.users, 4);
  function predict() {
    refuseIf(stateOf(world, proposal) !== State.Pending || from !== proposal.proposer, "GovernorUnableToCancel");
    world.touch(world.governor);
    proposal.end = State.Canceled;
  }
  return { from, to: world.stage.governor, method: "cancel", args: proposal.args, predict };
}

const NEXT_STEPS = { [State.Pending]: cancel, [State.Active]: vote, [State.Succeeded]: queue, [State.Queued]: execute };

/** Mostly takes the newest proposal one step on, or makes another once that is over. */
export function govern(world: World, rolls: Rolls) {
  const proposal = world.governor.proposals.at(-1);
  const state = proposal && stateOf(world, proposal);
  if (!NEXT_STEPS[state] || (state === State.Queued && rolls.oneIn(4))) return propose(world, rolls);
  if (state === State.Pending && !rolls.oneIn(4)) return undefined;
  return rolls.mostly(NEXT_STEPS[state], Object.values(NEXT_STEPS), 8)(world, rolls, proposal);
}
