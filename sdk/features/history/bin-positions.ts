import { ZeroAddress } from "ethers";
import type { BinPool, BinPositions } from "../../abi/types";
import type { BinPoolReplay } from "./bin-pool";
import type { ArgsOf } from "./events";
import { incompleteHistory, mismatch, seen } from "./gaps";
import type { BinPositionRecord } from "./types";

interface PositionToken {
  pool: BinPoolReplay;
  /** Absent between the first deposit and the minting that follows it. */
  owner?: string;
  /** In the contract's order. */
  binIds: number[];
}

/**
 * The position tokens. Each one's shares are in its pool, in the contract's subaccount with the token's id. Anyone can
 * deposit there, even before the token exists, but a token lists only the bins that the contract has bought for it.
 */
export class BinPositionsReplay {
  private readonly tokens = new Map<bigint, PositionToken>();
  private readonly shares = new Map<string, bigint>();

  constructor(private readonly contract: string) {}

  deposit(pool: BinPoolReplay, event: ArgsOf<BinPool, "PoolAddLiquidity">): void {
    const { sender, recipient, subaccount: id, params, binIds } = event;
    if (recipient !== this.contract) return;
    for (const [place, binId] of binIds.entries()) {
      this.changeShares(pool, id, Number(binId), params.amounts[place] as bigint);
    }

    if (sender !== this.contract) return;
    const token = this.tokens.get(id) ?? { pool, binIds: [] };
    this.tokens.set(id, token);
    token.binIds = [...new Set([...token.binIds, ...binIds.map(Number)])];
  }

  /** A bin is listed until all of it is withdrawn. A token that is being closed has been burnt by now. */
  withdraw(pool: BinPoolReplay, { sender, subaccount: id, params }: ArgsOf<BinPool, "PoolRemoveLiquidity">): void {
    if (sender !== this.contract) return;
    for (const [place, binId] of params.binIds.entries()) {
      const left = this.changeShares(pool, id, Number(binId), -(params.amounts[place] as bigint));
      if (left === 0n) unlist(this.tokens.get(id)?.binIds ?? [], Number(binId));
    }
  }

  transfer({ from, to, tokenId: id }: ArgsOf<BinPositions, "Transfer">): void {
    const token = seen(this.tokens.get(id), `bin position ${id}`);
    if (from !== (token.owner ?? ZeroAddress)) {
      throw incompleteHistory(`The logs do not show how bin position ${id} came to ${from}.`);
    }
    if (to === ZeroAddress) this.tokens.delete(id);
    else token.owner = to;
  }

  records(): BinPositionRecord[] {
    return [...this.tokens].map(([id, { pool, owner, binIds }]) => ({
      id,
      owner: seen(owner, `bin position ${id}`),
      ...pool.stakeOf(binIds.map((binId) => [binId, this.shares.get(keyOf(pool, id, binId)) ?? 0n])),
    }));
  }

  /** Gives the shares that are held afterwards. */
  private changeShares(pool: BinPoolReplay, id: bigint, binId: number, change: bigint): bigint {
    const key = keyOf(pool, id, binId);
    const shares = (this.shares.get(key) ?? 0n) + change;
    if (shares < 0n) throw mismatch("withdrawal", pool.snapshot.id);
    if (shares === 0n) this.shares.delete(key);
    else this.shares.set(key, shares);
    return shares;
  }
}

/** The last bin takes the place of the one that goes. */
function unlist(binIds: number[], binId: number): void {
  const place = binIds.indexOf(binId);
  if (place >= 0) binIds.copyWithin(place, -1).pop();
}

function keyOf(pool: BinPoolReplay, id: bigint, binId: number): string {
  return `${pool.snapshot.id} ${id} ${binId}`;
}
