import { ZeroAddress } from "ethers";
import type { BinModel } from "../../../test/support/bins/model";
import { sum } from "../../../test/support/exact";
import { expectSame } from "../../../test/support/random/assertions";
import { defined } from "../lists";
import { Registry } from "../registry";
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
export class BinPositionsState extends Registry<Nft> {
  /** A transfer to the owner leaves the list as it is. */
  override move(world: World, nft: Nft, to: string): void {
    if (to === nft.owner) world.touch(nft).approved = ZeroAddress;
    else super.move(world, nft, to);
  }

  async check({ deployment: { positions } }: World): Promise<void> {
    const shown = await Promise.all(
      [...this.lists.keys()].map((owner) =>
        Promise.all([positions.read("getPositionIds", owner, 1000, 0), positions.read("balanceOf", owner)]),
      ),
    );
    const expected = [...this.lists.values()].map((list) => [[list.map(({ id }) => id), list.length], list.length]);
    expectSame("The owners' bin positions [I3]", shown, expected);
  }
}
