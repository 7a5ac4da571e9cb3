import { ZeroAddress } from "ethers";
import type { BinModel } from "../../../test/support/bins/model";
import { sum } from "../../../test/support/exact";
import { refuseIf } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import { defined, swapAndPop } from "../lists";
import type { Checkable, World } from "../world";
import type { BinPoolState } from "./pool";

/** Migrates a bin and all above it, from the top down, and gives the number of steps. */
export function migrateToTop(model: BinModel, binId: number): number {
  const parentId = Number(model.getBin(binId).mergeId);
  return parentId === 0 ? 0 : migrateToTop(model, parentId) + model.migrate(binId, 0);
}

/** A bin position. */
export class Nft implements Checkable {
  binIds: number[] = [];
  approved = ZeroAddress;
  /** The zero address, once it is burnt. */
  owner = ZeroAddress;

  constructor(
    readonly id: number,
    readonly pool: BinPoolState,
  ) {}

  /** Each bin is said to be worth what withdrawing it alone would pay. */
  async check({ deployment: { positions } }: World): Promise<void> {
    if (this.owner === ZeroAddress) return;
    const [owner, approved, shown] = await Promise.all([
      positions.read("ownerOf", this.id),
      positions.read("getApproved", this.id),
      positions.read("getPosition", this.id),
    ]);
    expectSame("A bin position's owner and approval [I3]", [owner, approved], [this.owner, this.approved]);

    const holder = this.pool.holder(positions.address, this.id);
    const bins = this.binIds.map((binId) => ({ binId, shares: holder.sharesOf(binId) }));
    const amountA = sum(shown.bins.map((bin) => bin.amountA));
    const amountB = sum(shown.bins.map((bin) => bin.amountB));
    expectSame("A bin position", shown, { pool: this.pool.contract.address, bins, amountA, amountB });
    if (bins.length === 0) return;

    // Trying one bin each time keeps the check quick.
    const place = this.pool.roundings % bins.length;
    const { binId, shares } = defined(bins[place]);
    const copy = this.pool.model.clone();
    migrateToTop(copy, binId);
    expectSame(
      "The worth of a position's bin [I4]",
      shown.bins[place],
      copy.removeLiquidity(holder.account, [binId], [shares]),
    );
  }
}

/** Who owns and who may manage the bin positions. */
export class BinPositionsState implements Checkable {
  /** Every token that was ever minted, in that order. */
  readonly tokens: Nft[] = [];
  readonly operators = new Set<string>();
  private readonly lists = new Map<string, number[]>();

  get live(): Nft[] {
    return this.tokens.filter(({ owner }) => owner !== ZeroAddress);
  }

  operates(owner: string, operator: string): boolean {
    return owner === operator || this.operators.has(`${owner} ${operator}`);
  }

  checkManager(nft: Nft, caller: string): void {
    refuseIf(nft.owner === ZeroAddress, "ERC721NonexistentToken");
    refuseIf(!this.operates(nft.owner, caller) && nft.approved !== caller, "ERC721InsufficientApproval");
  }

  /** Mints, transfers or burns. */
  move(world: World, nft: Nft, to: string): void {
    const from = nft.owner;
    Object.assign(world.touch(nft), { owner: to, approved: ZeroAddress });
    if (from === to) return;
    if (from !== ZeroAddress) {
      const list = defined(this.lists.get(from));
      swapAndPop(list, list.indexOf(nft.id));
    }
    if (to !== ZeroAddress) this.lists.set(to, [...(this.lists.get(to) ?? []), nft.id]);
    world.touch(this);
  }

  async check({ deployment: { positions } }: World): Promise<void> {
    const shown = await Promise.all(
      [...this.lists.keys()].map((owner) =>
        Promise.all([positions.read("getPositionIds", owner, 1000, 0), positions.read("balanceOf", owner)]),
      ),
    );
    const expected = [...this.lists.values()].map((list) => [[list, list.length], list.length]);
    expectSame("The owners' bin positions [I3]", shown, expected);
  }
}
