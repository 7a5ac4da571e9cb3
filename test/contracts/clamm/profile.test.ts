import { time } from "@nomicfoundation/hardhat-network-helpers";
import { expect } from "chai";
import { describeInFullRun } from "../../support/full-run";
import { MAX_UINT128, sum } from "../../support/exact";
import { eventsOf, LIQUIDITY, loadExchange } from "../../support/exchange";

// With REPORT_GAS=1 each title ends with the gas of its swap, which the reporter's table folds into one row.
describeInFullRun("The swap loop's profile", () => {
  for (const crossings of [0, 1, 10, 100]) {
    it(`crosses ${crossings} of the ticks ahead`, async function () {
      const { asBob, key, open, sell, pool, principalOf } = await loadExchange();
      await open(-2_000, 2_000);
      const starts = Array.from({ length: crossings }, (_, i) => 10 * (i + 1));
      for (const start of starts) await open(start, 2_000);
      for (const xToY of [true, false]) await sell(xToY, 10n ** 9n);
      await time.increase(12);

      // All the X that lies below a point halfway past the last tick to cross.
      const end = 10 * crossings + 5;
      const amount = sum(
        await Promise.all([0, ...starts].map(async (start) => (await principalOf(start, end, LIQUIDITY, "down"))[0])),
      );
      const sent = await asBob.swap(key, false, amount, false, MAX_UINT128);

      const crossed = (await eventsOf(sent, "TicksCrossed")).flatMap(({ ticks }) => [...ticks]);
      expect(crossed).to.deep.equal(starts);
      expect((await pool()).liquidity).to.equal(BigInt(crossings + 1) * LIQUIDITY);
      if (process.env.REPORT_GAS === "1")
        this.test.title += `: ${(await sent.wait()).gasUsed.toLocaleString("en-US")} gas`;
    });
  }
});
