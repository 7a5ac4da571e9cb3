import { count, units, whole, type Wording } from "../../base/wording";
import { account, date, duration, internal, member, members } from "./values";

const PROPOSAL_STATES = ["pending", "active", "cancelled", "defeated", "succeeded", "queued", "expired", "executed"];
const OPERATION_STATES = ["unscheduled", "waiting", "ready", "done"];

/** The errors of OpenZeppelin's governor, timelock and votes. */
export const GOVERNANCE_WORDING = {
  // Proposals
  GovernorInsufficientProposerVotes: (proposer, votes, threshold) => [
    `Proposing takes ${units(threshold)} of votes, and ${account(proposer)} has ${votes}.`,
    "Lock more tokens or gather delegations, and delegate your own votes, if only to yourself.",
  ],
  GovernorInvalidProposalLength: (targets, calls, values) => [
    `The proposal lists ${count(targets, "target")}, ${count(calls, "call")} and ${count(values, "value")}.`,
    "List as many of each, and at least one.",
  ],
  GovernorRestrictedProposer: (proposer) => [
    `The description reserves this proposal for an account other than ${account(proposer)}.`,
    "Propose from the account in its #proposer= ending, or remove that ending.",
  ],
  GovernorNonexistentProposal: (id) => [
    `There is no proposal ${id}.`,
    "Check the id, or that the targets, values, calls and description are exactly those proposed.",
  ],
  GovernorUnexpectedProposalState: (id, state, expected) =>
    whole(expected) === 0n
      ? [
          `Proposal ${id} exists already, and its state is ${member(state, PROPOSAL_STATES)}.`,
          "Change the description to propose the same calls again.",
        ]
      : [
          `The state of proposal ${id} is ${member(state, PROPOSAL_STATES)}, ` +
            `and must be ${members(expected, PROPOSAL_STATES, "or")}.`,
          "Vote while it is active, queue it once it has succeeded, and execute it after the timelock's delay.",
        ],
  GovernorUnableToCancel: (id, caller) => [
    `Proposal ${id} cannot be cancelled by ${account(caller)}.`,
    "Only its proposer can cancel it, and only before its ballot opens.",
  ],
  GovernorAlreadyQueuedProposal: (id) => [
    `Proposal ${id} is queued already.`,
    "Execute it after the timelock's delay.",
  ],
  GovernorProposalQueueingNotRequired: (id) => [`Proposal ${id} needs no queueing.`, "Execute it directly."],
  GovernorProposalQueueingFailed: (id) => internal(`proposal ${id} could not be queued`),

  // Voting
  GovernorAlreadyCastVote: (voter) => [
    `The vote of ${account(voter)} on this proposal has been cast already.`,
    "It stands, and cannot be changed.",
  ],
  GovernorInvalidVoteType: () => [
    "There is no such way to vote.",
    "Use 0 for against, 1 for in favour or 2 to abstain.",
  ],
  GovernorInvalidVoteParams: () => ["The vote's parameters are not valid.", "Vote without parameters."],
  GovernorInvalidSignature: (voter) => [
    `The ballot's signature is not that of ${account(voter)}.`,
    "Sign it again, with the voter's current nonce.",
  ],
  VotesExpiredSignature: (expiry) => [
    `The signed delegation expired at ${date(expiry)}.`,
    "Sign another, with a later expiry.",
  ],
  ERC5805FutureLookup: (time, now) => [
    `Votes at ${date(time)} are not settled yet, as the chain's time is ${date(now)}.`,
    "Ask about a Unix time before the latest block's.",
  ],
  ERC6372InconsistentClock: () => internal("the clock of the votes does not match its mode"),
  CheckpointUnorderedInsertion: () => internal("a checkpoint is older than the one before it"),

  // Rules
  GovernorOnlyExecutor: (caller) => [
    `Only an executed proposal may do this, and the caller is ${account(caller)}.`,
    "Put the call in a proposal.",
  ],
  GovernorInvalidQuorumFraction: (part, total) => [
    `The quorum cannot be ${part} votes in every ${total}.`,
    "Ask for no more than all the votes.",
  ],
  GovernorInvalidVotingPeriod: (period) => [
    `A ballot cannot be open for ${duration(period)}.`,
    "Use at least one second.",
  ],
  GovernorDisabledDeposit: () => [
    "The governor does not accept coin or tokens.",
    "Send them to its timelock, which holds the treasury.",
  ],

  // The timelock
  TimelockInsufficientDelay: (delay, least) => [
    `A delay of ${duration(delay)} is less than the timelock's minimum of ${duration(least)}.`,
    "Schedule it with at least the minimum.",
  ],
  TimelockInvalidOperationLength: (targets, calls, values) => [
    `The operation lists ${count(targets, "target")}, ${count(calls, "call")} and ${count(values, "value")}.`,
    "List as many of each.",
  ],
  TimelockUnauthorizedCaller: (caller) => [
    `Only the timelock itself may do this, and the caller is ${account(caller)}.`,
    "Put the call in a proposal.",
  ],
  TimelockUnexecutedPredecessor: (id) => [
    `The operation must follow operation ${id}, which has not been executed.`,
    "Execute that one first.",
  ],
  TimelockUnexpectedOperationState: (id, expected) => [
    `The timelock's operation ${id} is not ${members(expected, OPERATION_STATES, "or")}.`,
    "Queue a proposal once, and execute it once, after the time that proposalEta gives.",
  ],
  AccessControlUnauthorizedAccount: (caller, role) => [
    `The call needs role ${role}, which ${account(caller)} does not have.`,
    "Act on the timelock through a proposal.",
  ],
  AccessControlBadConfirmation: () => [
    "An account can renounce only its own roles.",
    "Pass the caller's own address as the confirmation.",
  ],
} satisfies Wording;
