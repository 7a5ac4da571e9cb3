import type { BinFactory, BinFarms, BinPool, BinPositions } from "../../abi/types";
import type { Exchange } from "../../client/exchange";
import { BinFarmsReplay } from "./bin-farms";
import { BinPoolReplay, type UnloggedSettings } from "./bin-pool";
import { BinPositionsReplay } from "./bin-positions";
import type { ArgsOf, Handlers } from "./events";
import { incompleteHistory, seen } from "./gaps";

/** The bin pools, their position tokens and their farms, whose events come from four kinds of contract. */
export class BinEngineReplay {
  readonly positions: BinPositionsReplay;
  readonly farms: BinFarmsReplay;
  private readonly pools = new Map<string, BinPoolReplay>();

  readonly factoryHandlers: Handlers<BinFactory> = { PoolCreated: (event) => this.create(event) };

  readonly positionHandlers: Handlers<BinPositions> = { Transfer: (event) => this.positions.transfer(event) };

  readonly farmHandlers: Handlers<BinFarms> = {
    FarmCreated: (event) => this.farms.create(this.pool(event.pool), event),
    Transfer: (event) => this.farms.transfer(event),
  };

  readonly poolHandlers: Handlers<BinPool> = {
    PoolSwap: (event, address) => this.pool(address).swap(event),
    PoolBinMerged: (merge, address) => this.pool(address).defer({ merge }),
    PoolBinMoved: (move, address) => this.pool(address).defer({ move }),
    PoolMigrateBinsUpStack: (event, address) => this.pool(address).migrate(event),
    PoolTickSplit: (event, address) => this.pool(address).split(event),
    PoolAddLiquidity: (event, address) => {
      this.pool(address).deposit(event);
      this.positions.deposit(this.pool(address), event);
      this.farms.deposit(event);
    },
    PoolRemoveLiquidity: (event, address) => {
      this.pool(address).withdraw(event);
      this.positions.withdraw(this.pool(address), event);
      this.farms.withdraw(event);
    },
    PoolFlashLoan: ({ lendingFeeA, lendingFeeB }, address) =>
      this.pool(address).changeReserves([lendingFeeA, lendingFeeB]),
    PoolProtocolFeeCollected: ({ feeCollected, isTokenA }, address) =>
      this.pool(address).changeReserves(isTokenA ? [-feeCollected, 0n] : [0n, -feeCollected]),
    PoolSetVariableFee: ({ newFeeAIn, newFeeBIn }, address) => {
      Object.assign(this.pool(address).snapshot, { feeAIn: newFeeAIn, feeBIn: newFeeBIn });
    },
    PoolSetProtocolFeeRatio: ({ protocolFeeRatioD3 }, address) => {
      this.pool(address).snapshot.protocolFeeRatio = Number(protocolFeeRatioD3);
    },
  };

  /**
   * @param settings For each of the factory's pools, by its address.
   * @param splitsTicks False for the pools of release 0.1.0.
   */
  constructor(
    private readonly settings: ReadonlyMap<string, UnloggedSettings>,
    addresses: Exchange["addresses"],
    private readonly splitsTicks: boolean,
  ) {
    this.positions = new BinPositionsReplay(addresses.positions);
    this.farms = new BinFarmsReplay(addresses.binFarms);
  }

  pool(address: string): BinPoolReplay {
    return seen(this.pools.get(address), `bin pool ${address}`);
  }

  private create(event: ArgsOf<BinFactory, "PoolCreated">): void {
    const settings = this.settings.get(event.poolAddress);
    if (!settings) throw incompleteHistory(`The logs create bin pool ${event.poolAddress}, but the factory lacks it.`);
    this.pools.set(event.poolAddress, new BinPoolReplay(event, settings, this.splitsTicks));
  }
}
