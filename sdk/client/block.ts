import { dateOf } from "../base/dates";
import { defineRead, type Read } from "./view";

export interface BlockInfo {
  number: number;
  hash: string;
  time: Date;
}

/**
 * The newest block. Unlike a provider's, it is never older than one that has been seen.
 *
 * @example
 * const { number: block } = await getBlock(exchange);
 * const [lockups, votes] = await Promise.all([listLockups(exchange, { block }), getVotes(exchange, { block })]);
 */
export const getBlock: Read<object, BlockInfo> = defineRead({}, ({ block: { number, hash, timestamp } }) =>
  Promise.resolve({ number, hash, time: dateOf(timestamp) }),
);
