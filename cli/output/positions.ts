// What the positions of both engines show alike.
import { describeAmounts, type PairAmounts, type PoolInfo, type PriceRange } from "../../sdk";
import { facts, type Fact } from "./table";
import type { Palette } from "./terminal";
import { poolText, priceWithUnit, rangeText } from "./values";

export function depositFacts(deposit: PriceRange & { pool: PoolInfo; limits: PairAmounts }): Fact[] {
  return [
    ["Pay at most", describeAmounts(deposit.limits)],
    ["Pool", `${poolText(deposit.pool)}, at ${priceWithUnit(deposit.pool.price)}`],
    ["Range", rangeText(deposit)],
  ];
}

/** A block for each, since their amounts side by side would not fit a terminal. */
export function positionBlocks<Position extends { id: bigint; pool: PoolInfo; isInRange: boolean }>(
  palette: Palette,
  positions: Position[],
  factsOf: (position: Position) => Fact[],
): string[] {
  const blocks = positions.flatMap((position) => [
    "",
    palette.bold(`Position ${position.id} in ${poolText(position.pool)}`),
    ...facts(palette, [
      ["Price", priceWithUnit(position.pool.price)],
      ["Earning", position.isInRange ? "yes" : "no"],
      ...factsOf(position),
    ]),
  ]);
  return blocks.slice(1);
}
