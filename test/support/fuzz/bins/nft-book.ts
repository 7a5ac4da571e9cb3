import { ZeroAddress } from "ethers";
import type { BinModel } from "../../bins/model";
import { sum } from "../../exact";
import { refuseIf } from "../../model";
import { expectSame } from "../../random/assertions";
import type { Twin, World } from "../world";
import type { BinPoolTwin } from "./pool";

/** Migrates a bin and all above it, from the top down, and gives the number of steps. */
export function flatten(model: BinModel, binId: number): number {
  const parentId = Number(model.getBin(binId).mergeId);
  return parentId === 0 ? 0 : flatten(model, parentId) + model.migrate(binId, 0);
}

/** A bin position. */
export class Nft implements Twin {
  binIds: number[] = [];
  approved = ZeroAddress;
  /** The zero address, once it is burnt. */
  owner = ZeroAddress;

  constructor(
    readonly id: number,
    readonly pool: BinPoolTwin,
  ) {}

  /** Each bin is said to be worth what withdrawing it alone would pay. */
  async check({ stage: { positions } }: World) {
    if (this.owner === ZeroAddress) return;
    const [owner, approved, shown] = await Promise.all(
      ["ownerOf", "getApproved", "getPosition"].map((view) => positions.read(view, this.id)),
    );
    expectSame("A bin position's keepers [I3]", [owner, approved], [this.owner, this.approved]);

    const holder = this.pool.holder(positions.address, this.id);
    const bins = this.binIds.map((binId) => ({ binId, shares: holder.sharesOf(binId) }));
    const [amountA, amountB] = ["amountA", "amountB"].map((side) => sum(shown.bins.map((bin) => bin[side])));
    expectSame("A bin position", shown, { pool: this.pool.contract.address, bins, amountA, amountB });
    if (bins.length === 0) return;

    // Trying one bin each time keeps the check quick.
    const place = this.pool.roundings % bins.length;
    const [trial, { binId, shares }] = [this.pool.model.clone(), bins[place]];
    flatten(trial, binId);
    expectSame(
      "The worth of a position's bin [I4]",
      shown.bins[place],
      trial.removeLiquidity(holder.account, [binId], [shares]),
    );
  }
}

/** Who owns and who may manage the bin positions. */
export class NftBook implements Twin {
  /** Every token that was ever minted, in that order. */
  readonly tokens: Nft[] = [];
  readonly operators = new Set<string>();
  private readonly lists = new Map<string, number[]>();

  get live() {
    return this.tokens.filter(({ owner }) => owner !== ZeroAddress);
  }

  operates(owner: string, operator: string) {
    return owner === operator || this.operators.has(`${owner} ${operator}`);
  }

  checkManager(nft: Nft, caller: string) {
    refuseIf(nft.owner === ZeroAddress, "ERC721NonexistentToken");
    refuseIf(!this.operates(nft.owner, caller) && nft.approved !== caller, "ERC721InsufficientApproval");
  }

  /** Mints, transfers or burns. The last of a list fills a gap in it. */
  move(world: World, nft: Nft, to: string) {
    const from = nft.owner;
    Object.assign(world.touch(nft), { owner: to, approved: ZeroAddress });
    if (from === to) return;
    if (from !== ZeroAddress) {
      const list = this.lists.get(from);
      list[list.indexOf(nft.id)] = list.at(-1);
      list.pop();
    }
    if (to !== ZeroAddress) this.lists.set(to, [...(this.lists.get(to) ?? []), nft.id]);
    world.touch(this);
  }

  async check({ stage: { positions } }: World) {
    const shown = await Promise.all(
      [...this.lists.keys()].map((owner) => positions.read("getPositionIds", owner, 1000, 0)),
    );
    expectSame(
      "The owners' bin positions [I3]",
      shown,
      [...this.lists.values()].map((list) => [list, list.length]),
    );
  }
}
