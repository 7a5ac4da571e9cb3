// What the positions of both engines show alike.
import type { PairAmounts, PoolInfo, PriceRange } from "../../sdk";
import { writeAmounts } from "../../sdk/units/amount";
import type { Column, Fact } from "./table";
import { poolText, priceWithUnit, rangeText, shortPrice } from "./values";

export function depositFacts(deposit: PriceRange & { pool: PoolInfo; limits: PairAmounts }): Fact[] {
  return [
    ["Pay at most", writeAmounts(deposit.limits)],
    ["Pool", `${poolText(deposit.pool)}, at ${priceWithUnit(deposit.pool.price)}`],
    ["Range", rangeText(deposit)],
  ];
}

export function positionColumns<Position extends { id: bigint; pool: PoolInfo; isInRange: boolean }>(
  range: (position: Position) => string,
): Column<Position>[] {
  return [
    ["Id", ({ id }) => `${id}`, "number"],
    ["Pool", ({ pool }) => poolText(pool)],
    ["Price", ({ pool }) => shortPrice(pool.price), "number"],
    ["Range", range],
    ["Earning", ({ isInRange }) => (isInRange ? "yes" : "no")],
  ];
}
