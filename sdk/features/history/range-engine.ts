import { ZeroAddress } from "ethers";
import type { Clamm } from "../../abi/types";
import type { TickworkError } from "../../base/error";
import type { ArgsOf, Handlers } from "./events";
import { incompleteHistory, mismatch, seen } from "./gaps";
import { OrdersReplay } from "./orders";
import { RangePoolReplay } from "./range-pool";
import type { History, RangePositionRecord, RangeTokenRecord } from "./types";

/** The range pools and their positions, which all live in one contract. */
export class RangeEngineReplay {
  private readonly pools = new Map<string, RangePoolReplay>();
  /** As the position events have them, in which the exchange owns all that are in nobody's list. */
  private readonly positions = new Map<bigint, RangePositionRecord>();
  private readonly lists = new Map<string, RangePositionRecord[]>();
  /** Who holds each token, in order of minting. */
  private readonly holders = new Map<bigint, string>();
  /** By pool, in the order in which their oracles were started. */
  private readonly windows = new Map<string, number>();
  private readonly orders = new OrdersReplay();

  readonly handlers: Handlers<Clamm> = {
    PoolCreated: (event) => this.pools.set(event.poolId, new RangePoolReplay(event)),
    HookAttached: ({ poolId, hook }) => (this.pool(poolId).snapshot.hook = hook),
    Swap: (event) => this.pool(event.poolId).swap(event),
    HookedSwap: (event) => this.pool(event.poolId).swap(event, event.feeRate),
    PositionCreated: (event) => this.open(event),
    LiquidityChanged: (event) =>
      this.resize(this.position(event), event.added ? event.deltaLiquidity : -event.deltaLiquidity),
    PositionRemoved: (event) => this.close(this.position(event), event.liquidity),
    PositionTransferred: (event) => {
      const position = this.position(event);
      this.unlist(position);
      this.enlist(position, event.receiver);
    },
    Transfer: (event) => this.transfer(event),
    OracleExtended: ({ poolId, window }) => this.windows.set(poolId, Number(window)),
    OrderPlaced: (event) => this.orders.place(event, this.pool(event.poolId).snapshot),
    OrderClosed: (event) => this.orders.close(event),
  };

  constructor(private readonly exchange: string) {}

  pool(id: string): RangePoolReplay {
    return seen(this.pools.get(id), `range pool ${id}`);
  }

  records(): Pick<History, "rangePositions" | "rangeTokens" | "orders" | "oracles"> {
    const books = (this.lists.get(this.exchange) ?? []).filter(({ id }) => !this.holders.has(id));
    return {
      rangePositions: [...this.positions.values()].filter(({ owner }) => owner !== this.exchange),
      rangeTokens: [...this.holders].filter(([id]) => !this.orders.has(id)).map(([id, owner]) => this.token(id, owner)),
      orders: this.orders.records(this.holders, books),
      oracles: [...this.windows].map(([poolId, window]) => ({ poolId, window })),
    };
  }

  private token(id: bigint, owner: string): RangeTokenRecord {
    const { poolId, key, lowerTick, upperTick, liquidity } = this.position({ id, owner: this.exchange });
    return { id, owner, poolId, key, lowerTick, upperTick, liquidity };
  }

  private transfer({ from, to, tokenId: id }: ArgsOf<Clamm, "Transfer">): void {
    if (from !== (this.holders.get(id) ?? ZeroAddress)) throw strayOwner(id, from);
    if (to === ZeroAddress) this.holders.delete(id);
    else this.holders.set(id, to);
  }

  private position({ id, owner }: { id: bigint; owner: string }): RangePositionRecord {
    const position = seen(this.positions.get(id), `range position ${id}`);
    if (position.owner === owner) return position;
    throw strayOwner(id, owner);
  }

  private open({ id, owner, poolId, lowerTick, upperTick, liquidity }: ArgsOf<Clamm, "PositionCreated">): void {
    const { key } = this.pool(poolId).snapshot;
    const ticks = { lowerTick: Number(lowerTick), upperTick: Number(upperTick) };
    const position = { id, owner, index: 0, poolId, key, ...ticks, liquidity: 0n };
    this.positions.set(id, position);
    this.enlist(position, owner);
    this.resize(position, liquidity);
  }

  private close(position: RangePositionRecord, liquidity: bigint): void {
    if (liquidity !== position.liquidity) throw mismatch("withdrawal", position.poolId);
    this.resize(position, -liquidity);
    this.unlist(position);
    this.positions.delete(position.id);
  }

  private resize(position: RangePositionRecord, change: bigint): void {
    position.liquidity += change;
    if (position.liquidity < 0n) throw mismatch("withdrawal", position.poolId);
    this.pool(position.poolId).changeLiquidity(position, change);
  }

  private enlist(position: RangePositionRecord, owner: string): void {
    const list = this.lists.get(owner) ?? [];
    this.lists.set(owner, list);
    position.owner = owner;
    position.index = list.push(position) - 1;
  }

  /** The owner's last position moves into the gap. */
  private unlist({ owner, index }: RangePositionRecord): void {
    const list = this.lists.get(owner) ?? [];
    const last = list.pop();
    if (last && index < list.length) list[index] = Object.assign(last, { index });
    if (list.length === 0) this.lists.delete(owner);
  }
}

function strayOwner(id: bigint, owner: string): TickworkError {
  return incompleteHistory(`The logs do not show how range position ${id} came to ${owner}.`);
}
