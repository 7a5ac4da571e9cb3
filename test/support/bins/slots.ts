// Where the bin pools and their positions keep things, for the tests that read or set whole words.
import { getStorageAt, setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import { AbiCoder, keccak256, type BaseContract } from "ethers";

export const POOL_SLOTS = { status: 0n, bins: 6n, staticTicks: 11n };

/** The first six are those of OpenZeppelin's ERC-721. */
export const POSITIONS_SLOTS = { positions: 6n, lists: 7n, lastTokenId: 8n };

export const entrySlot = (mapping: bigint, key: bigint | number | string) =>
  BigInt(keccak256(AbiCoder.defaultAbiCoder().encode(["uint256", "uint256"], [key, mapping])));

export const wordsAt = ({ target }: BaseContract, first: bigint, count: number) =>
  Promise.all(
    Array.from({ length: count }, async (_, i) => BigInt(await getStorageAt(String(target), first + BigInt(i)))),
  );

/** Values of one width in a word, the first in the lowest bits. */
export const wordOf = (bits: number, values: (bigint | number)[]) =>
  values.reduceRight<bigint>((word, value) => (word << BigInt(bits)) | BigInt.asUintN(bits, BigInt(value)), 0n);

/** Makes a pool that has no bins yet give its first one this id. */
export async function startBinsAt(pool: BaseContract, id: number) {
  const [status] = await wordsAt(pool, POOL_SLOTS.status, 1);
  await setStorageAt(String(pool.target), POOL_SLOTS.status, status | (BigInt(id - 1) << 160n));
}
