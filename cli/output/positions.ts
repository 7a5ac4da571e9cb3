// What the positions of both engines show alike.
import { describeAmounts, type PairAmounts, type PoolInfo, type PriceRange } from "../../sdk";
import { hookText } from "./hooks";
import { blocks, type Fact } from "./table";
import type { Palette } from "./terminal";
import { poolText, poolWithPrice, priceWithUnit, rangeText } from "./values";

export function depositFacts(deposit: PriceRange & { pool: PoolInfo; limits: PairAmounts }): Fact[] {
  return [
    ["Pay at most", describeAmounts(deposit.limits)],
    ["Pool", poolWithPrice(deposit.pool)],
    ["Range", rangeText(deposit)],
  ];
}

export function positionBlocks<Position extends { id: bigint; pool: PoolInfo; isInRange: boolean }>(
  palette: Palette,
  positions: Position[],
  factsOf: (position: Position) => Fact[],
): string[] {
  return blocks(palette, positions, (position) => [
    `Position ${position.id} in ${poolText(position.pool)}`,
    [
      ["Price", priceWithUnit(position.pool.price)],
      ["Earning", position.isInRange ? "yes" : "no"],
      ...factsOf(position),
      ["Hook", hookText(position.pool)],
    ],
  ]);
}
