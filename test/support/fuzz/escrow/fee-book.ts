import { getCreateAddress, ZeroAddress } from "ethers";
import { shareOut } from "../../escrow/model";
import { sum } from "../../exact";
import { refuseIf } from "../../model";
import { expectAtMost, expectSame } from "../../random/assertions";
import { checkRecipient, type Twin, type World } from "../world";

/** The distributor's accounts of one token. */
export class FeeBook implements Twin {
  vault = ZeroAddress;
  private readonly fees: { time: number; amount: bigint }[] = [];
  private readonly claimed = new Map<string, bigint>();

  constructor(readonly token: string) {}

  record(world: World) {
    const { ledger, stage, books } = world;
    const amount = ledger.of(this.token, stage.distributor);
    if (amount === 0n) return 0n;
    if (this.vault === ZeroAddress) {
      // A contract's nonces start at 1, and the distributor's first went to the vaults' code.
      const nonce = 2 + [...books.values()].filter(({ vault }) => vault !== ZeroAddress).length;
      this.vault = getCreateAddress({ from: stage.distributor.address, nonce }).toLowerCase();
    }
    ledger.move(this.token, stage.distributor, this.vault, amount);
    world.touch(this).fees.push(Object.freeze({ time: world.now, amount }));
    return amount;
  }

  claim(world: World, user: string, recipient: string) {
    checkRecipient(recipient, world.stage.distributor);
    refuseIf(recipient === this.vault, "InvalidRecipient");
    const amount = this.shares(world).due[world.stage.users.indexOf(user)];
    if (amount === 0n) return 0n;
    world.touch(this).claimed.set(user, (this.claimed.get(user) ?? 0n) + amount);
    world.ledger.move(this.token, this.vault, recipient, amount);
    world.sight("fee shares paid");
    if (this.shares(world).weeksPassedOn > 0) world.sight("fee shares paid after an empty week");
    return amount;
  }

  /** received = claimed + claimable + not yet due + dust, and the vault holds all that is not claimed. */
  async check(world: World) {
    const { distributor, users } = world.stage;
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

  private shares({ escrow, stage, now }: World) {
    const shared = shareOut(this.fees, escrow.history, now);
    return { ...shared, due: stage.users.map((user, i) => shared.earned[i] - (this.claimed.get(user) ?? 0n)) };
  }
}
