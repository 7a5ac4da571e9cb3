import { ZeroAddress } from "ethers";
import type { EscrowModel } from "../../escrow/model";
import { DAY, MAX_DURATION, MIN_DURATION } from "../../escrow/votes";
import { MAX_UINT128 } from "../../exact";
import { refuseIf } from "../../model";
import { sign } from "../permits";
import type { Rolls } from "../rolls";
import { VOTES_NAME } from "../stage";
import { checkRecipient, type Call, type World } from "../world";

/** The model knows users by their places in the stage's list. */
const anyIndex = ({ stage }: World, rolls: Rolls) => rolls.below(stage.users.length);

const anyAmount = ({ extreme }: World, rolls: Rolls) =>
  rolls.mostly(rolls.size(extreme ? 2n ** 124n : 10n ** 26n), [0n, MAX_UINT128], 12);

/** Mostly a few weeks, so that lockups end within a run. */
const anyDuration = (rolls: Rolls) =>
  rolls.mostly(
    MIN_DURATION + rolls.below(40) * DAY,
    [MIN_DURATION - 1, MIN_DURATION, MAX_DURATION, MAX_DURATION + 1],
    8,
  );

/** Mostly a live lockup, and sometimes an emptied or an unknown one. */
function anyLockup(world: World, rolls: Rolls, prefer: (end: number) => boolean = () => true) {
  const { lockups } = world.escrow.model;
  const live = lockups.flatMap((list, owner) =>
    list.flatMap(({ amount, end }, id) => (amount > 0n ? [{ owner, id, end }] : [])),
  );
  const { owner, id } =
    rolls.pick(live.filter(({ end }) => prefer(end))) ?? (rolls.oneIn(3) ? rolls.pick(live) : undefined) ?? {};
  return owner === undefined ? undefined : { owner, id: rolls.mostly(id, [0, lockups[owner].length], 12) };
}

function call(
  world: World,
  caller: number,
  method: string,
  args: unknown[],
  apply: (model: EscrowModel) => unknown,
): Call {
  return {
    from: world.stage.users[caller],
    to: world.stage.escrow,
    method,
    args,
    predict: () => world.escrow.perform(world, apply),
  };
}

function indexOf({ stage }: World, recipient: string) {
  checkRecipient(recipient, stage.escrow, "VotingEscrowInvalidAddress");
  return stage.users.indexOf(recipient);
}

export function stake(world: World, rolls: Rolls) {
  const [caller, amount, duration] = [anyIndex(world, rolls), anyAmount(world, rolls), anyDuration(rolls)];
  if (rolls.flag())
    return call(world, caller, "stakeToSender", [amount, duration], (model) =>
      model.stake(caller, amount, duration, caller),
    );
  const to = world.anyRecipient(rolls, world.stage.escrow);
  return call(world, caller, "stake", [amount, duration, to], (model) => {
    refuseIf(amount === 0n, "VotingEscrowInvalidAmount");
    model.stake(caller, amount, duration, indexOf(world, to));
  });
}

export const unstakeToSender = (world: World, owner: number, id: number) =>
  call(world, owner, "unstakeToSender", [id], (model) => model.unstake(owner, id, owner));

export function unstake(world: World, rolls: Rolls) {
  const { owner, id } = anyLockup(world, rolls, (end) => end <= world.now + 1) ?? {};
  if (owner === undefined) return undefined;
  if (rolls.oneIn(3)) return unstakeToSender(world, owner, id);
  const to = world.anyRecipient(rolls, world.stage.escrow);
  return call(world, owner, "unstake", [id, to], (model) => model.unstake(owner, id, indexOf(world, to)));
}

export function extend(world: World, rolls: Rolls) {
  const { owner, id } = anyLockup(world, rolls) ?? {};
  if (owner === undefined) return undefined;
  const { end = 0, extenders = [] } = world.escrow.model.lockups[owner][id] ?? {};
  const left = Math.max(end - world.now, MIN_DURATION);
  const duration = rolls.pick([anyDuration(rolls), left, left + rolls.below(3 * DAY), left - rolls.below(2)]);
  const amount = rolls.flag() ? anyAmount(world, rolls) : 0n;
  const caller = rolls.mostly(rolls.pick([owner, ...extenders]), [anyIndex(world, rolls)], 6);
  const apply = (model: EscrowModel) => model.extend(caller, owner, id, duration, amount);
  if (caller === owner && rolls.flag()) return call(world, caller, "extendForSender", [id, duration, amount], apply);
  return call(world, caller, "extendForAccount", [world.stage.users[owner], id, duration, amount], apply);
}

export function merge(world: World, rolls: Rolls) {
  const { owner, id } = anyLockup(world, rolls) ?? {};
  if (owner === undefined) return undefined;
  const others = rolls.shuffled(world.escrow.model.liveIds(owner).filter((other) => other !== id)).slice(0, 2);
  const ids = rolls.mostly([id, ...others], [[], [id, id]]);
  return call(world, owner, "merge", [ids], (model) => {
    refuseIf(ids.length === 0, "VotingEscrowNothingToMerge");
    model.merge(owner, ids);
  });
}

export function approveExtender(world: World, rolls: Rolls) {
  const { owner, id } = anyLockup(world, rolls) ?? {};
  if (owner === undefined) return undefined;
  const [verb, extender] = [rolls.oneIn(4) ? "revoke" : "approve", anyIndex(world, rolls)];
  return call(world, owner, `${verb}Extender`, [world.stage.users[extender], id], (model) =>
    model[verb](owner, extender, id),
  );
}

/** One in four is signed by the delegator, and sent by anyone. */
export async function delegate(world: World, rolls: Rolls) {
  const [{ users, escrow }, { nonces }] = [world.stage, world.escrow];
  const [owner, to] = [anyIndex(world, rolls), rolls.mostly(anyIndex(world, rolls), [undefined], 8)];
  const delegatee = users[to] ?? ZeroAddress;
  if (!rolls.oneIn(4)) return call(world, owner, "delegate", [delegatee], (model) => (model.delegates[owner] = to));

  const message = { delegatee, nonce: nonces[owner] + Number(rolls.oneIn(8)), expiry: world.anyDeadline(rolls) };
  const domain = { name: VOTES_NAME, verifyingContract: escrow.address };
  const fields = { delegatee: "address", nonce: "uint256", expiry: "uint256" };
  const signature = await sign(world, users[owner], domain, ["Delegation", fields], message);
  return call(world, anyIndex(world, rolls), "delegateBySig", [...Object.values(message), ...signature], (model) => {
    refuseIf(world.now > message.expiry, "VotesExpiredSignature");
    refuseIf(message.nonce !== nonces[owner]++, "InvalidAccountNonce");
    model.delegates[owner] = to;
  });
}

/** Votes never change hands. */
export function transferVotes(world: World, rolls: Rolls) {
  const [caller, other] = [anyIndex(world, rolls), world.anyUser(rolls)];
  const [method, ...args] = rolls.pick([
    ["transfer", other],
    ["approve", other],
    ["transferFrom", other, other],
  ]);
  return call(world, caller, method, [...args, 1n], () => refuseIf(true, "VotingEscrowTransferNotSupported"));
}
