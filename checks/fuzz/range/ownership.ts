// Giving the exchange's tokens away, and the rights over them.
import { ZeroAddress } from "ethers";
import { refuseIf } from "../../../test/support/model";
import type { Call } from "../call";
import type { Random } from "../random";
import { checkRecipient } from "../recipient";
import type { World } from "../world";

/** The router is among the receivers of a safe transfer, as a contract that does not accept tokens. */
export function transfer(world: World, random: Random, caller?: string): Call | undefined {
  const { rangeNfts, payments } = world;
  const { clamm, router, users } = world.deployment;
  const chosen = rangeNfts.anyToken(world, random, caller);
  if (!chosen) return undefined;
  const { from } = chosen;
  const { id } = chosen.nft;
  const owner = random.mostly(chosen.nft.owner, users);
  const isSafe = random.flag();
  const to = isSafe && random.oneIn(8) ? router.address : world.anyRecipient(random, clamm);
  const safe = random.pick([
    clamm.prepare("safeTransferFrom(address,address,uint256)", owner, to, id),
    clamm.prepare("safeTransferFrom(address,address,uint256,bytes)", owner, to, id, "0x01"),
  ]);
  return {
    ...(isSafe ? safe : clamm.prepare("transferFrom", owner, to, id)),
    from,
    predict() {
      if (isSafe) payments.checkOutsideBatch();
      checkRecipient(to, clamm);
      const nft = rangeNfts.managedBy(from, id);
      refuseIf(owner !== nft.owner, "ERC721IncorrectOwner");
      rangeNfts.move(world, nft, to);
      refuseIf(to === router.address, "ERC721InvalidReceiver");
    },
  };
}

export function approve(world: World, random: Random, caller?: string): Call | undefined {
  const { rangeNfts, journal, deployment } = world;
  const chosen = rangeNfts.anyToken(world, random, caller);
  if (!chosen) return undefined;
  const { from } = chosen;
  const { id } = chosen.nft;
  const approved = random.mostly(world.anyUser(random), [ZeroAddress], 8);
  return {
    ...deployment.clamm.prepare("approve", approved, id),
    from,
    predict() {
      const nft = rangeNfts.byId(id);
      rangeNfts.approve(world, nft, from, approved);
      journal.emit("Approval", nft.owner, approved, id);
    },
  };
}

export function setOperator(world: World, random: Random, from = world.anyUser(random)): Call {
  const { rangeNfts, journal, deployment } = world;
  const operator = random.mostly(world.anyUser(random), [ZeroAddress]);
  const approves = !random.oneIn(3);
  return {
    ...deployment.clamm.prepare("setApprovalForAll", operator, approves),
    from,
    predict() {
      refuseIf(operator === ZeroAddress, "ERC721InvalidOperator");
      world.touch(rangeNfts).setOperator(from, operator, approves);
      journal.emit("ApprovalForAll", from, operator, approves);
    },
  };
}
