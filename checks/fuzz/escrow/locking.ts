import type { EscrowModel } from "../../../test/support/escrow/model";
import { DAY, MAX_DURATION, MIN_DURATION } from "../../../test/support/escrow/votes";
import { MAX_UINT128 } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import type { FunctionCall } from "../contract";
import { VOTES_NAME } from "../deployment";
import { defined } from "../lists";
import { multicall } from "../multicall";
import { sign } from "../permits";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";

/** The model knows users by their places in the deployment's list. */
const anyIndex = ({ deployment }: World, random: Random): number => random.below(deployment.users.length);

const anyAmount = ({ extreme }: World, random: Random): bigint =>
  random.mostly(random.size(extreme ? 2n ** 124n : 10n ** 26n), [0n, MAX_UINT128], 12);

/** Mostly a few weeks, so that lockups end within a run. */
const anyDuration = (random: Random): number =>
  random.mostly(
    MIN_DURATION + random.below(40) * DAY,
    [MIN_DURATION - 1, MIN_DURATION, MAX_DURATION, MAX_DURATION + 1],
    8,
  );

/** Mostly a live lockup, and sometimes an emptied or an unknown one. */
function anyLockup(
  world: World,
  random: Random,
  prefer: (end: number) => boolean = () => true,
): { owner: number; id: number } | undefined {
  const { lockups } = world.escrow.model;
  const live = lockups.flatMap((list, owner) =>
    list.flatMap(({ amount, end }, id) => (amount > 0n ? [{ owner, id, end }] : [])),
  );
  const lockup =
    random.maybePick(live.filter(({ end }) => prefer(end))) ?? (random.oneIn(3) ? random.maybePick(live) : undefined);
  if (!lockup) return undefined;
  const { owner, id } = lockup;
  return { owner, id: random.mostly(id, [0, defined(lockups[owner]).length], 12) };
}

function callAs(world: World, caller: number, call: FunctionCall, apply: (model: EscrowModel) => unknown): Call {
  return { ...call, from: world.escrow.addressOf(caller), predict: () => world.escrow.perform(world, apply) };
}

function indexOf({ deployment }: World, recipient: string): number {
  checkRecipient(recipient, deployment.escrow, "VotingEscrowInvalidAddress");
  return deployment.users.indexOf(recipient);
}

export function stake(world: World, random: Random): Call {
  const { escrow } = world.deployment;
  const caller = anyIndex(world, random);
  const amount = anyAmount(world, random);
  const duration = anyDuration(random);
  if (random.flag())
    return callAs(world, caller, escrow.prepare("stakeToSender", amount, duration), (model) =>
      model.stake(caller, amount, duration, caller),
    );
  const to = world.anyRecipient(random, escrow);
  return callAs(world, caller, escrow.prepare("stake", amount, duration, to), (model) => {
    refuseIf(amount === 0n, "VotingEscrowInvalidAmount");
    model.stake(caller, amount, duration, indexOf(world, to));
  });
}

/** Stakes and delegates to oneself in one batch, which is what a voter needs by the end of the week. */
export function lockToVote(world: World, random: Random): Call {
  const { escrow } = world.deployment;
  const user = anyIndex(world, random);
  const amount = anyAmount(world, random);
  const staking = callAs(world, user, escrow.prepare("stakeToSender", amount, MIN_DURATION), (model) =>
    model.stake(user, amount, MIN_DURATION, user),
  );
  const delegating = escrow.prepare("delegate", staking.from);
  return multicall(staking, [staking, callAs(world, user, delegating, (model) => (model.delegates[user] = user))]);
}

export function unstakeToSender(world: World, owner: number, id: number): Call {
  const { escrow } = world.deployment;
  return callAs(world, owner, escrow.prepare("unstakeToSender", id), (model) => model.unstake(owner, id, owner));
}

export function unstake(world: World, random: Random): Call | undefined {
  const { escrow } = world.deployment;
  const lockup = anyLockup(world, random, (end) => end <= world.now + 1);
  if (!lockup) return undefined;
  const { owner, id } = lockup;
  if (random.oneIn(3)) return unstakeToSender(world, owner, id);
  const to = world.anyRecipient(random, escrow);
  return callAs(world, owner, escrow.prepare("unstake", id, to), (model) =>
    model.unstake(owner, id, indexOf(world, to)),
  );
}

export function extend(world: World, random: Random): Call | undefined {
  const { escrow } = world.deployment;
  const lockup = anyLockup(world, random);
  if (!lockup) return undefined;
  const { owner, id } = lockup;
  const { end = 0, extenders = [] } = world.escrow.model.lockups[owner]?.[id] ?? {};
  const left = Math.max(end - world.now, MIN_DURATION);
  const duration = random.pick([anyDuration(random), left, left + random.below(3 * DAY), left - random.below(2)]);
  const amount = random.flag() ? anyAmount(world, random) : 0n;
  const caller = random.mostly(random.pick([owner, ...extenders]), [anyIndex(world, random)], 6);
  const apply = (model: EscrowModel): void => model.extend(caller, owner, id, duration, amount);
  if (caller === owner && random.flag())
    return callAs(world, caller, escrow.prepare("extendForSender", id, duration, amount), apply);
  return callAs(
    world,
    caller,
    escrow.prepare("extendForAccount", world.escrow.addressOf(owner), id, duration, amount),
    apply,
  );
}

export function merge(world: World, random: Random): Call | undefined {
  const { escrow } = world.deployment;
  const lockup = anyLockup(world, random);
  if (!lockup) return undefined;
  const { owner, id } = lockup;
  const others = random.shuffled(world.escrow.model.liveIds(owner).filter((other) => other !== id)).slice(0, 2);
  const ids = random.mostly([id, ...others], [[], [id, id]]);
  return callAs(world, owner, escrow.prepare("merge", ids), (model) => {
    refuseIf(ids.length === 0, "VotingEscrowNothingToMerge");
    model.merge(owner, ids);
  });
}

export function approveExtender(world: World, random: Random): Call | undefined {
  const { escrow } = world.deployment;
  const lockup = anyLockup(world, random);
  if (!lockup) return undefined;
  const { owner, id } = lockup;
  const verb = random.oneIn(4) ? "revoke" : "approve";
  const extender = anyIndex(world, random);
  return callAs(world, owner, escrow.prepare(`${verb}Extender`, world.escrow.addressOf(extender), id), (model) =>
    model[verb](owner, extender, id),
  );
}

/** One in four is signed by the delegator, and sent by anyone. */
export async function delegate(world: World, random: Random): Promise<Call> {
  const { escrow } = world.deployment;
  const owner = anyIndex(world, random);
  const to = random.mostly(anyIndex(world, random), [undefined], 8);
  const delegatee = world.escrow.addressOf(to);
  const apply = (model: EscrowModel): void => void (model.delegates[owner] = to);
  if (!random.oneIn(4)) return callAs(world, owner, escrow.prepare("delegate", delegatee), apply);

  const { nonces } = world.escrow;
  const signer = world.escrow.addressOf(owner);
  const nonce = (nonces.get(signer) ?? 0) + Number(random.oneIn(8));
  const expiry = world.anyDeadline(random);
  const domain = { name: VOTES_NAME, verifyingContract: escrow.address };
  const fields = { delegatee: "address", nonce: "uint256", expiry: "uint256" };
  const signature = await sign(world, signer, domain, ["Delegation", fields], { delegatee, nonce, expiry });
  const call = escrow.prepare("delegateBySig", delegatee, nonce, expiry, ...signature);
  return callAs(world, anyIndex(world, random), call, (model) => {
    refuseIf(world.now > expiry, "VotesExpiredSignature");
    refuseIf(nonce !== (nonces.get(signer) ?? 0), "InvalidAccountNonce");
    nonces.set(signer, nonce + 1);
    apply(model);
  });
}

/** Votes never change hands. */
export function transferVotes(world: World, random: Random): Call {
  const { escrow } = world.deployment;
  const caller = anyIndex(world, random);
  const other = world.anyUser(random);
  const call = random.pick([
    escrow.prepare("transfer", other, 1n),
    escrow.prepare("approve", other, 1n),
    escrow.prepare("transferFrom", other, other, 1n),
  ]);
  return callAs(world, caller, call, () => refuseIf(true, "VotingEscrowTransferNotSupported"));
}
