import { eventsOf, FAR_FUTURE } from "../exchange";
import { depositOf, loadMarket, payoutTo } from "./market";

/** The market, with alice's ways of handling positions. Each acts on the seeded pool unless it is given another. */
export async function loadPositions() {
  const market = await loadMarket();
  const { positions, alice } = market;
  const outcome = async (sent, event: string) => {
    const [{ tokenId, amountA, amountB }] = await eventsOf(sent, event, positions.interface);
    return { sent, id: tokenId, amountA, amountB };
  };
  return {
    ...market,
    open: (lower: number, upper: number, changes = {}, pool = market.pool, overrides = {}) =>
      outcome(
        positions.openPosition(pool, depositOf(lower, upper, changes), alice, FAR_FUTURE, overrides),
        "PositionIncreased",
      ),
    increase: (id: bigint, lower: number, upper: number, changes = {}) =>
      outcome(positions.increasePosition(id, depositOf(lower, upper, changes), FAR_FUTURE), "PositionIncreased"),
    decrease: (id: bigint, portion: bigint, changes = {}) =>
      outcome(positions.decreasePosition(id, portion, payoutTo(alice, changes), FAR_FUTURE), "PositionDecreased"),
    withdrawBins: (id: bigint, binIds: (bigint | number)[], changes = {}) =>
      outcome(positions.withdrawBins(id, binIds, payoutTo(alice, changes), FAR_FUTURE), "PositionDecreased"),
    close: (id: bigint, changes = {}) =>
      outcome(positions.closePosition(id, payoutTo(alice, changes), FAR_FUTURE), "PositionDecreased"),
  };
}
