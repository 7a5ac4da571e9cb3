import { toBeHex, ZeroAddress } from "ethers";
import type { BinFarms, BinPool } from "../../abi/types";
import { sum } from "../../base/integers";
import type { BinPoolReplay } from "./bin-pool";
import type { ArgsOf } from "./events";
import { incompleteHistory, seen } from "./gaps";
import type { BinFarmRecord } from "./incentive-types";

interface Farm extends Pick<BinFarmRecord, "binIds" | "weights"> {
  pool: BinPoolReplay;
  /** By holder, and by bin. Neither keeps a zero. */
  units: Map<string, bigint>;
  shares: Map<number, bigint>;
}

/**
 * The bin farms. Each one's shares are in its pool, in the contract's subaccount with the farm's id. Anyone can deposit
 * there, but only what the contract has bought backs a unit.
 */
export class BinFarmsReplay {
  private readonly farms = new Map<string, Farm>();

  /** @param contract Absent from a deployment without incentives. */
  constructor(private readonly contract: string | undefined) {}

  create(pool: BinPoolReplay, { farm, binIds, weights }: ArgsOf<BinFarms, "FarmCreated">): void {
    const shape = { binIds: [...binIds].map(Number), weights: [...weights] };
    this.farms.set(farm, { pool, ...shape, units: new Map(), shares: new Map() });
  }

  deposit({ sender, subaccount, binIds, params }: ArgsOf<BinPool, "PoolAddLiquidity">): void {
    if (sender === this.contract) this.changeShares(subaccount, binIds, params.amounts, 1n);
  }

  withdraw({ sender, subaccount, params }: ArgsOf<BinPool, "PoolRemoveLiquidity">): void {
    if (sender === this.contract) this.changeShares(subaccount, params.binIds, params.amounts, -1n);
  }

  /** Anyone can transfer no units of a farm that does not exist. */
  transfer({ sender, receiver, id, amount }: ArgsOf<BinFarms, "Transfer">): void {
    if (amount === 0n) return;
    const { units } = this.farm(id);
    if (sender !== ZeroAddress) change(id, units, sender, -amount);
    if (receiver !== ZeroAddress) change(id, units, receiver, amount);
  }

  records(): BinFarmRecord[] {
    return [...this.farms].map(([id, { pool, binIds, weights, units, shares }]) => ({
      id,
      binIds,
      weights,
      supply: sum([...units.values()]),
      holders: [...units].map(([owner, held]) => ({ owner, units: held })),
      ...pool.stakeOf([...shares]),
    }));
  }

  private farm(id: bigint): Farm {
    return seen(this.farms.get(toBeHex(id, 32)), `bin farm ${toBeHex(id, 32)}`);
  }

  private changeShares(id: bigint, binIds: bigint[], amounts: bigint[], sign: bigint): void {
    const { shares } = this.farm(id);
    for (const [place, binId] of binIds.entries()) change(id, shares, Number(binId), sign * (amounts[place] as bigint));
  }
}

function change<Key>(id: bigint, balances: Map<Key, bigint>, key: Key, more: bigint): void {
  const balance = (balances.get(key) ?? 0n) + more;
  if (balance < 0n) throw incompleteHistory(`The logs take more from bin farm ${toBeHex(id, 32)} than they put in.`);
  if (balance === 0n) balances.delete(key);
  else balances.set(key, balance);
}
