import { expect } from "chai";
import { findDayMiss } from "../../bench/checks";
import { DAY_TICK, planDay } from "../../bench/day/plan";
import { summariseDay } from "../../bench/day/results";

describe("The benchmark's day", () => {
  const { opening, events } = planDay();
  const orders = events.flatMap((event) => (event.kind === "swap" ? [event.order] : []));

  it("is the same every time, and opens at 3,000 for a pair of 18 and 6 decimals", () => {
    expect(planDay()).to.deep.equal({ opening, events });
    expect(1.0001 ** DAY_TICK * 1e12).to.be.closeTo(3_000, 1e-6);
  });

  it("has at least 500 swaps, over four orders of magnitude in each direction and mode", () => {
    expect(orders.length).to.be.at.least(500);
    for (const xToY of [true, false]) {
      for (const exactIn of [true, false]) {
        const dollars = orders
          .filter((order) => order.xToY === xToY && order.exactIn === exactIn)
          .map(({ amount }) => (xToY === exactIn ? (Number(amount) / 1e18) * 3_000 : Number(amount) / 1e6));
        expect(dollars.length).to.be.above(100);
        expect(Math.max(...dollars) / Math.min(...dollars)).to.be.above(10_000);
      }
    }
  });

  it("keeps 50 overlapping positions, closing only those that are open", () => {
    const live = new Set(opening);
    for (const event of events) {
      if (event.kind === "swap") expect(live.size).to.equal(50);
      else if (event.kind === "open") live.add(event.position);
      else expect(live.delete(event.position)).to.equal(true);
    }
    expect(opening.filter((position) => !live.has(position)).length).to.be.above(20);
    for (const { lower, upper } of [...opening, ...live]) expect(DAY_TICK).to.be.within(lower, upper);
  });

  const played = (kind, gas: number, ticksCrossed = 0) => ({
    kind,
    gas,
    bytes: kind === "swap" ? 100 : 200,
    work: { ticksCrossed },
    hashes: [],
    moved: [100_000n],
  });
  const ours = [
    played("swap", 10),
    played("swap", 60, 3),
    played("close", 200),
    played("swap", 20),
    played("open", 100),
  ];
  const theirs = ours.map((one) => ({ ...one, gas: 2 * one.gas }));

  it("is summed up by its swaps, its positions and both", () => {
    const { rows, meanSwap, crossingSwaps, mostCrossed } = summariseDay({ tickwork: ours, v3: ours, v4: theirs });
    expect(rows.map(({ gas }) => gas.tickwork)).to.deep.equal([30, 20, 60, 150, 78]);
    expect(rows.map(({ bytes }) => bytes.v4)).to.deep.equal([100, 100, 100, 200, 140]);
    expect([meanSwap.gas, crossingSwaps, mostCrossed]).to.deep.equal([{ tickwork: 30, v3: 30, v4: 60 }, 1, 3]);
  });

  it("counts only if every venue did the same in every transaction", () => {
    const withV4 = (v4) => () => summariseDay({ tickwork: ours, v3: ours, v4 });
    expect(withV4(theirs.with(3, { ...theirs[3], moved: [100_011n] }))).to.throw(
      "transaction 4 (swap): v4 moved 100011",
    );
    expect(withV4(theirs.with(1, played("swap", 60, 2)))).to.throw("on v4, ticksCrossed is 2 instead of 3");
    expect(withV4(theirs.slice(0, 4))).to.throw("transaction 5 (open) was not played on every venue");
    const untimed = ours.with(0, { ...ours[0], moved: [100_001n] });
    expect(() => summariseDay({ tickwork: ours, untimed })).to.throw("transaction 1 (swap): untimed moved 100001");
  });

  it("must cost at most 0.80 of v4's", () => {
    expect(findDayMiss({ tickwork: 80_000, v3: 1, v4: 100_000 })).to.deep.equal([]);
    expect(findDayMiss({ tickwork: 80_001, v3: 1, v4: 100_000 })[0]).to.include("more than 0.8 of v4's 100000");
  });
});
