import { ZeroAddress } from "ethers";
import { Refusal, refuseIf, type ModelPosition } from "../../../test/support/model";
import { expectSame } from "../../../test/support/random/assertions";
import { mapPair, type Pair } from "../lists";
import { Registry } from "../registry";
import type { Checkable, World } from "../world";
import type { OwnedPosition, RangePoolState } from "./pool";

/** What closing a token would pay. */
export interface Worth {
  principal: Pair<bigint>;
  fees: Pair<bigint>;
}

export const totalOf = ({ principal, fees }: Worth): Pair<bigint> => mapPair(principal, (each, i) => each + fees[i]);

export enum Kind {
  Position,
  SellsX,
  SellsY,
}

/** A position token, or a limit order. */
export class RangeNft implements Checkable, OwnedPosition {
  approved = ZeroAddress;
  owner = ZeroAddress;
  /** What an order was when its trigger was crossed, and must stay. */
  fill: (Worth & { liquidity: bigint }) | undefined = undefined;

  constructor(
    readonly pool: RangePoolState,
    readonly id: bigint,
    public position: ModelPosition,
    readonly kind = Kind.Position,
  ) {}

  get isOrder(): boolean {
    return this.kind !== Kind.Position;
  }

  get trigger(): number {
    return this.kind === Kind.SellsX ? this.position.upper : this.position.lower;
  }

  get worth(): Worth {
    if (this.fill) return this.fill;
    const { pool, position } = this;
    return { principal: pool.model.principal(position, position.liquidity, "down"), fees: pool.model.owed(position) };
  }

  /** What the exchange says that it owes the token, principal and fees together. */
  async claim({ deployment: { clamm } }: World): Promise<Pair<bigint>> {
    const { id, owner, pool, position, kind, fill, worth } = this;
    const shown = await clamm.read("getNft", id);
    expectSame(fill ? "A filled order [I34]" : "A position token", shown, {
      ...{ id, owner, poolKey: pool.key, kind, filled: fill !== undefined },
      ...{ lowerTick: position.lower, upperTick: position.upper, liquidity: (fill ?? position).liquidity },
      ...{ principalX: worth.principal[0], principalY: worth.principal[1], feeX: worth.fees[0], feeY: worth.fees[1] },
    });
    if (this.isOrder && !shown.filled)
      expectSame(
        "Whether an open order's trigger is below the price [I34]",
        pool.model.hasPassed(this.trigger),
        kind === Kind.SellsY,
      );
    return [shown.principalX + shown.feeX, shown.principalY + shown.feeY];
  }

  async check({ deployment: { clamm } }: World): Promise<void> {
    if (this.owner === ZeroAddress) return;
    const shown = await Promise.all([clamm.read("ownerOf", this.id), clamm.read("getApproved", this.id)]);
    expectSame("A position token's owner and approval [I3]", shown, [this.owner, this.approved]);
  }
}

/** The exchange as an ERC-721. */
export class RangeNfts extends Registry<RangeNft> {
  /** A call names its token by id, since one that an earlier step of its batch mints is made anew when the batch runs. */
  byId(id: bigint): RangeNft {
    const nft = this.live.find((each) => each.id === id);
    if (!nft) throw new Refusal("ERC721NonexistentToken");
    return nft;
  }

  managedBy(caller: string, id: bigint, wanted?: "position" | "order"): RangeNft {
    const nft = this.byId(id);
    this.checkManager(nft, caller);
    refuseIf(wanted === (nft.isOrder ? "position" : "order"), "WrongNftKind");
    return nft;
  }

  override move(world: World, nft: RangeNft, to: string): void {
    world.journal.emit("Transfer", nft.owner, to, nft.id);
    world.touch(nft.pool);
    super.move(world, nft, to);
  }

  check(world: World): Promise<unknown> {
    return Promise.all(world.deployment.users.map((user) => this.checkOwner(world, user)));
  }

  private async checkOwner({ deployment: { clamm, users } }: World, owner: string): Promise<void> {
    const ids = (this.lists.get(owner) ?? []).map(({ id }) => id);
    const [page, count, listed, operators] = await Promise.all([
      clamm.read("getNfts", owner, 2, 1),
      clamm.read("balanceOf", owner),
      Promise.all(ids.map((_, index) => clamm.read("tokenOfOwnerByIndex", owner, index))),
      Promise.all(users.map((user) => clamm.read("isApprovedForAll", owner, user))),
    ]);
    const expectedPage = [ids.slice(1, 3).map((id) => ({ id, owner })), ids.length];
    expectSame("An owner's position tokens [I3]", [page, count, listed], [expectedPage, ids.length, ids]);
    const expected = users.map((user) => this.isOperator(owner, user));
    expectSame("An owner's operators [I3]", operators, expected);
  }
}
