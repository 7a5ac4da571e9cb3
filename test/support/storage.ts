import { getStorageAt, setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { solidityPackedKeccak256, type BaseContract } from "ethers";
import { poolIdOf, type Clamm, type PoolKey } from "../../sdk";

// What no view shows, by its place in contracts/clamm/State.sol.
const POOLS = 1n;

/** The slot of a key's entry in the mapping at `slot`. */
export const entry = (key: bigint | number | string, slot: bigint) =>
  BigInt(solidityPackedKeccak256(["uint256", "uint256"], [BigInt.asUintN(256, BigInt(key)), slot]));

export const wordsAt = ({ target }: BaseContract, first: bigint, count: number) =>
  Promise.all(
    Array.from({ length: count }, async (_, i) => BigInt(await getStorageAt(String(target), first + BigInt(i)))),
  );

export type Field = [bits: number, value: bigint | number | string];

/** A word from its fields, lowest first. Negative values are in two's complement, and the bits left over are zero. */
export const word = (...fields: Field[]) =>
  fields.reduceRight((above, [bits, value]) => (above << BigInt(bits)) | BigInt.asUintN(bits, BigInt(value)), 0n);

export function poolSlots(key: PoolKey) {
  const pool = entry(poolIdOf(key), POOLS);
  return {
    ...{ span: pool + 1n, growth: pool + 2n, clock: pool + 3n, ticks: pool + 6n, tickmapRoot: pool + 9n },
    ...{ oracle: pool + 11n, books: pool + 13n, meter: pool + 14n, closed: pool + 18n },
    tickmapGroup: (group: number) => entry(group, pool + 8n),
  };
}

export const neighboursIn = (span: bigint) => [152n, 176n].map((offset) => Number(BigInt.asIntN(24, span >> offset)));

export function poolStorage(clamm: Clamm, key: PoolKey) {
  const address = String(clamm.target);
  const slots = poolSlots(key);
  const read = async (slot: bigint) => BigInt(await getStorageAt(address, slot));

  return {
    neighbours: async () => neighboursIn(await read(slots.span)),
    seconds: async () => BigInt.asUintN(104, await read(slots.clock)),
    tickmapRoot: () => read(slots.tickmapRoot),
    /** Sets the growth of both tokens, with 24 decimals. */
    seedGrowth: (growth: bigint) =>
      setStorageAt(address, slots.growth, BigInt.asUintN(256, ~((growth << 128n) | growth))),
    async seedOracleCapacity(capacity: number) {
      await setStorageAt(address, slots.oracle, word([160, await read(slots.oracle)], [16, capacity]));
    },
    async seedSeconds(seconds: bigint) {
      await setStorageAt(address, slots.clock, (((await read(slots.clock)) >> 104n) << 104n) | seconds);
    },
  };
}
