import { getStorageAt, setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { solidityPackedKeccak256 } from "ethers";
import type { Clamm, PoolKey } from "../../sdk";
import { poolIdOf } from "./exchange";

// What no view shows, by its place in contracts/clamm/State.sol.
const POOLS = 1n;
const FIELD = { span: 1n, growth: 2n, clock: 3n, tickmapGroups: 8n, tickmapRoot: 9n };

/** The slot of a key's entry in the mapping at `slot`. */
export const entry = (key: bigint | number | string, slot: bigint) =>
  BigInt(solidityPackedKeccak256(["uint256", "uint256"], [BigInt.asUintN(256, BigInt(key)), slot]));

export function poolStorage(clamm: Clamm, key: PoolKey) {
  const address = String(clamm.target);
  const slotOf = (field: keyof typeof FIELD) => entry(poolIdOf(key), POOLS) + FIELD[field];
  const read = async (slot: bigint) => BigInt(await getStorageAt(address, slot));

  return {
    async neighbours() {
      const span = await read(slotOf("span"));
      return [152n, 176n].map((offset) => Number(BigInt.asIntN(24, span >> offset)));
    },
    seconds: async () => BigInt.asUintN(104, await read(slotOf("clock"))),
    tickmapRoot: () => read(slotOf("tickmapRoot")),
    tickmapGroup: (group: number) => read(entry(group, slotOf("tickmapGroups"))),
    /** Sets the growth of both tokens, with 24 decimals. */
    seedGrowth: (growth: bigint) =>
      setStorageAt(address, slotOf("growth"), BigInt.asUintN(256, ~((growth << 128n) | growth))),
    async seedSeconds(seconds: bigint) {
      await setStorageAt(address, slotOf("clock"), (((await read(slotOf("clock"))) >> 104n) << 104n) | seconds);
    },
  };
}
