// Proposals to change the range pools' share of fees, which take effect if the timelock is their admin by then.
import { id } from "ethers";
import { State } from "../../../test/support/escrow/proposals";
import { max, PERCENT_100, sum } from "../../../test/support/exact";
import { Refusal, refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import type { AddressLike } from "../abi";
import type { Call } from "../call";
import { calldataOf } from "../contract";
import { GOVERNANCE } from "../deployment";
import type { Random } from "../random";
import type { Checkable, World } from "../world";

type Actions = [targets: AddressLike[], values: bigint[], calldatas: string[]];

interface Proposal {
  id: bigint;
  proposer: string;
  share: bigint;
  /** The arguments that name it in `queue`, `execute` and `cancel`. */
  args: [...Actions, descriptionHash: string];
  snapshot: number;
  votes: [against: bigint, inFavour: bigint, abstaining: bigint];
  voters: Set<string>;
  /** When it may be executed, once it is queued. */
  eta: number;
  end: State | undefined;
}

function quorumAt({ escrow }: World, time: number): bigint {
  return (max(sum(escrow.momentAt(time).balances), GOVERNANCE.quorumFloor) * BigInt(GOVERNANCE.quorumPercent)) / 100n;
}

function stateOf(world: World, { snapshot, votes, eta, end }: Proposal): State {
  const { now } = world;
  if (end !== undefined) return end;
  if (now <= snapshot) return State.Pending;
  if (now <= snapshot + GOVERNANCE.votingPeriod) return State.Active;
  const [against, inFavour, abstaining] = votes;
  if (inFavour + abstaining < quorumAt(world, snapshot) || inFavour <= against) return State.Defeated;
  return eta === 0 ? State.Succeeded : State.Queued;
}

export class GovernorState implements Checkable {
  readonly proposals: Proposal[] = [];

  async check(world: World): Promise<void> {
    const { governor } = world.deployment;
    const shown = await Promise.all(
      this.proposals.map(({ id }) => Promise.all([governor.read("state", id), governor.read("proposalVotes", id)])),
    );
    const expected = this.proposals.map((proposal) => [stateOf(world, proposal), proposal.votes]);
    expectSame("The proposals [I3, I27]", shown, expected);
    const past = this.proposals.map(({ snapshot }) => snapshot).filter((snapshot) => snapshot < world.now);
    const quorums = await Promise.all(past.map((snapshot) => governor.read("quorum", snapshot)));
    expectSame(
      "Their quorums [I27]",
      quorums,
      past.map((snapshot) => quorumAt(world, snapshot)),
    );
  }
}

/** Mostly someone who had votes at that time. */
function anyVoter(world: World, random: Random, time: number, besides = new Set<string>()): string | undefined {
  const voters = world.deployment.users.filter((user) => world.escrow.votesAt(user, time) > 0n && !besides.has(user));
  return random.oneIn(8) ? world.anyUser(random) : random.maybePick(voters);
}

function propose(world: World, random: Random): Call | undefined {
  const { deployment, governor, now } = world;
  const from = anyVoter(world, random, now - 1);
  const share = random.size(PERCENT_100);
  if (!from) return undefined;
  const actions: Actions = [
    [deployment.clamm],
    [0n],
    [calldataOf(deployment.clamm.prepare("changeProtocolFee", share))],
  ];
  const description = `Number ${governor.proposals.length}`;
  const call = deployment.governor.prepare("propose", ...actions, description);
  return {
    ...call,
    from,
    predict: () =>
      refuseIf(world.escrow.votesAt(from, now - 1) < GOVERNANCE.proposalThreshold, "GovernorInsufficientProposerVotes"),
    after({ output }) {
      world.touch(governor).proposals.push({
        id: call.decode(output),
        proposer: from,
        share,
        args: [...actions, id(description)],
        snapshot: now + GOVERNANCE.votingDelay,
        votes: [0n, 0n, 0n],
        voters: new Set(),
        eta: 0,
        end: undefined,
      });
    },
  };
}

function checkState(world: World, proposal: Proposal, state: State): void {
  refuseIf(stateOf(world, proposal) !== state, "GovernorUnexpectedProposalState");
  world.touch(world.governor);
}

function vote(world: World, random: Random, proposal: Proposal): Call | undefined {
  const { governor } = world.deployment;
  const from = anyVoter(world, random, proposal.snapshot, proposal.voters);
  const support = random.mostly<0 | 1 | 2 | 3>(1, [0, 2, 3], 5);
  if (!from) return undefined;
  return {
    ...random.pick([
      governor.prepare("castVote", proposal.id, support),
      governor.prepare("castVoteWithReason", proposal.id, support, "Why"),
      governor.prepare("castVoteWithReasonAndParams", proposal.id, support, "Why", "0x01"),
    ]),
    from,
    predict() {
      checkState(world, proposal, State.Active);
      refuseIf(proposal.voters.has(from), "GovernorAlreadyCastVote");
      if (support === 3) throw new Refusal("GovernorInvalidVoteType");
      const weight = world.escrow.votesAt(from, proposal.snapshot);
      proposal.voters.add(from);
      proposal.votes[support] += weight;
      return weight;
    },
  };
}

function queue(world: World, random: Random, proposal: Proposal): Call {
  return {
    ...world.deployment.governor.prepare("queue", ...proposal.args),
    from: world.anyUser(random),
    predict() {
      checkState(world, proposal, State.Succeeded);
      proposal.eta = world.now + GOVERNANCE.timelockDelay;
    },
  };
}

function execute(world: World, random: Random, proposal: Proposal): Call {
  return {
    ...world.deployment.governor.prepare("execute", ...proposal.args),
    from: world.anyUser(random),
    predict() {
      checkState(world, proposal, State.Queued);
      refuseIf(world.now < proposal.eta, "TimelockUnexpectedOperationState");
      refuseIf(world.exchange.admin !== world.deployment.timelock.address, "NotAdmin");
      world.touch(world.exchange).share = proposal.share;
      proposal.end = State.Executed;
    },
  };
}

function cancel(world: World, random: Random, proposal: Proposal): Call {
  const from = random.mostly(proposal.proposer, world.deployment.users, 4);
  return {
    ...world.deployment.governor.prepare("cancel", ...proposal.args),
    from,
    predict() {
      refuseIf(stateOf(world, proposal) !== State.Pending || from !== proposal.proposer, "GovernorUnableToCancel");
      world.touch(world.governor);
      proposal.end = State.Canceled;
    },
  };
}

const NEXT_CALLS = new Map([
  [State.Pending, cancel],
  [State.Active, vote],
  [State.Succeeded, queue],
  [State.Queued, execute],
]);

/** Mostly takes the newest proposal one step on, or makes another once that is over. */
export function govern(world: World, random: Random): Call | undefined {
  const proposal = world.governor.proposals.at(-1);
  if (!proposal) return propose(world, random);
  const state = stateOf(world, proposal);
  const next = NEXT_CALLS.get(state);
  if (!next || (state === State.Queued && random.oneIn(4))) return propose(world, random);
  if (state === State.Pending && !random.oneIn(4)) return undefined;
  return random.mostly(next, [...NEXT_CALLS.values()], 8)(world, random, proposal);
}
