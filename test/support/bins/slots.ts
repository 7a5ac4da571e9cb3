// Where the bin pools and their positions keep things, for the tests that read or set whole words.
import { setStorageAt } from "@nomicfoundation/hardhat-network-helpers";
import type { BaseContract } from "ethers";
import { word, wordsAt, type Field } from "../storage";

export const POOL_SLOTS = { status: 0n, bins: 6n, staticTicks: 11n };

/** The first six are those of OpenZeppelin's ERC-721. */
export const POSITIONS_SLOTS = { positions: 6n, lists: 7n, lastTokenId: 8n };

/** Values of one width in a word, the first in the lowest bits. */
export const wordOf = (bits: number, values: (bigint | number)[]) =>
  word(...values.map((value): Field => [bits, value]));

/** Makes a pool that has no bins yet give its first one this id. */
export async function startBinsAt(pool: BaseContract, id: number) {
  const [status] = await wordsAt(pool, POOL_SLOTS.status, 1);
  await setStorageAt(String(pool.target), POOL_SLOTS.status, status | (BigInt(id - 1) << 160n));
}
