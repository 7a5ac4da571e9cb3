import { concat, getCreate2Address, getCreateAddress, keccak256, ZeroAddress, zeroPadValue } from "ethers";
import { shareOut } from "../../../test/support/escrow/model";
import { sum } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectAtMost, expectSame } from "../../../test/support/random/assertions";
import { defined } from "../lists";
import { checkRecipient } from "../recipient";
import type { Checkable, World } from "../world";

/** An ERC-1167 clone of the first contract that the distributor created, with the token as its salt. */
function vaultOf(distributor: string, token: string): string {
  const implementation = getCreateAddress({ from: distributor, nonce: 1 });
  const code = concat([
    "0x3d602d80600a3d3981f3363d3d373d3d3d363d73",
    implementation,
    "0x5af43d82803e903d91602b57fd5bf3",
  ]);
  return getCreate2Address(distributor, zeroPadValue(token, 32), keccak256(code)).toLowerCase();
}

/** The distributor's accounts of one token. */
export class FeeBook implements Checkable {
  vault = ZeroAddress;
  private readonly fees: { time: number; amount: bigint }[] = [];
  private readonly claimed = new Map<string, bigint>();

  constructor(readonly token: string) {}

  record(world: World): bigint {
    const { ledger, deployment } = world;
    const amount = ledger.of(this.token, deployment.distributor);
    if (amount === 0n) return 0n;
    this.vault = vaultOf(deployment.distributor.address, this.token);
    ledger.move(this.token, deployment.distributor, this.vault, amount);
    world.touch(this).fees.push(Object.freeze({ time: world.now, amount }));
    return amount;
  }

  claim(world: World, user: string, recipient: string): bigint {
    checkRecipient(recipient, world.deployment.distributor);
    refuseIf(recipient === this.vault, "InvalidRecipient");
    const amount = defined(this.shares(world).due[world.deployment.users.indexOf(user)]);
    if (amount === 0n) return 0n;
    world.touch(this).claimed.set(user, (this.claimed.get(user) ?? 0n) + amount);
    world.ledger.move(this.token, this.vault, recipient, amount);
    world.count("fee shares paid");
    if (this.shares(world).weeksPassedOn > 0) world.count("fee shares paid after an empty week");
    return amount;
  }

  /** received = claimed + claimable + not yet due + dust, and the vault holds all that is not claimed. */
  async check(world: World): Promise<void> {
    const { distributor, users } = world.deployment;
    const [[vault, received, claimed], ...claimable] = await Promise.all([
      distributor.read("getBook", this.token),
      ...users.map((user) => distributor.read("claimable", user, this.token)),
    ]);
    const { due, notYetDue, dustLimit } = this.shares(world);
    expectSame(
      "What lockers can claim [I28]",
      claimable,
      due.map((amount) => [amount, false]),
    );
    const expected = [this.vault, sum(this.fees.map(({ amount }) => amount)), sum([...this.claimed.values()])];
    expectSame("The distributor's book [I28]", [vault, received, claimed], expected);
    const held = world.ledger.of(this.token, vault);
    expectAtMost("What the distributor owes [I1, I28]", sum(due) + notYetDue, held);
    expectAtMost("The distributor's dust [I2, I28]", held - sum(due) - notYetDue, dustLimit);
  }

  private shares({ escrow, deployment, now }: World): ReturnType<typeof shareOut> & { due: bigint[] } {
    const shared = shareOut(this.fees, escrow.history, now);
    return {
      ...shared,
      due: deployment.users.map((user, i) => defined(shared.earned[i]) - (this.claimed.get(user) ?? 0n)),
    };
  }
}
