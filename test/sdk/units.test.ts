import { expect } from "chai";
import fc from "fast-check";
import * as v from "valibot";
import { Price, TokenAmount } from "../../sdk";
import { sqrtDown } from "../../sdk/base/integers";
import { PriceScale } from "../../sdk/values/price-scale";
import { Pair } from "../../sdk/values/pair";
import { snapDeposit } from "../../sdk/features/liquidity/prices";
import { percent } from "../../sdk/values/percent";
import { deadline, duration, moment } from "../../sdk/values/time";
import { FIRST_SEED } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const WETH = { id: 2, address: "0x01", symbol: "WETH", decimals: 18 };
const USDC = { id: 3, address: "0x02", symbol: "USDC", decimals: 6 };
const DAY = 86_400n;

const refusedBy = (schema, values) => values.filter((value) => !v.is(schema, value));

describe("Typed values", () => {
  it("take a percentage only with its unit", () => {
    const read = ["0.5%", " 0.5 % ", "50bps", "50 BP", "100%", "0%"].map((text) => v.parse(percent, text));
    expect(read).to.deep.equal([...Array(4).fill(5n * 10n ** 15n), 10n ** 18n, 0n]);
    const wrong = ["0.5", 0.5, 50n, "100.1%", "-1%", "%", "1,5%", "1%%", `0.${"0".repeat(16)}1%`];
    expect(refusedBy(percent, wrong)).to.deep.equal(wrong);
  });

  it("take a duration as text or in seconds, with twelve months to a year", () => {
    const read = ["90s", "20 Minutes", "1.5h", "4 weeks", "48months", "4 years", 60, 60n].map((each) =>
      v.parse(duration, each),
    );
    expect(read).to.deep.equal([90n, 1_200n, 5_400n, 28n * DAY, 1_460n * DAY, 1_460n * DAY, 60n, 60n]);
    const wrong = ["6m", "60", "-1 day", "a year", "1 fortnight", 1.5, -1, "9999 years"];
    expect(refusedBy(duration, wrong)).to.deep.equal(wrong);
  });

  it("take a moment as a Date or in Unix seconds, and never in milliseconds", () => {
    expect([v.parse(moment, new Date(1_900_000_000_999)), v.parse(moment, 1_900_000_000)]).to.deep.equal([
      1_900_000_000n,
      1_900_000_000n,
    ]);
    const wrong = [1_900_000_000_000, new Date(NaN), "2030-01-01"];
    expect(refusedBy(moment, wrong)).to.deep.equal(wrong);
    expect([undefined, "1 hour", 77].map((each) => v.parse(deadline, each)(10n))).to.deep.equal([1_210n, 3_610n, 77n]);
  });

  it("print amounts exactly, and prices to twelve digits", () => {
    expect([1_500_000n, 10_000_000n, 0n].map((units) => `${new TokenAmount(USDC, units)}`)).to.deep.equal([
      "1.5 USDC",
      "10 USDC",
      "0 USDC",
    ]);
    const rounded = [1_234_567n, -1_500n, 0n].map((units) => new TokenAmount(USDC, units).toSignificant(3));
    expect(rounded).to.deep.equal(["1.23", "-0.0015", "0"]);
    const price = new Price(WETH, USDC, 3_000n, 1n);
    throws(() => price.toSignificant(0), "InvalidOption", "The number of digits must be from 1");
    expect([`${price}`, `${price.invert()}`]).to.deep.equal(["3000 USDC per WETH", "0.000333333333333 WETH per USDC"]);
    const digits = [
      [2n, 3n],
      [9_999n, 1_000n],
      [123_456n, 1n],
      [1n, 1_000n],
    ].map(([n, d]) => new Price(WETH, USDC, n, d).toSignificant(3));
    expect(digits).to.deep.equal(["0.667", "10", "123456", "0.001"]);
  });

  it("take square roots exactly", () => {
    const property = fc.property(fc.bigInt(1n, 2n ** 200n), (root) => {
      expect([root * root - 1n, root * root, root * root + 2n * root].map(sqrtDown)).to.deep.equal([
        root - 1n,
        root,
        root,
      ]);
    });
    fc.assert(property, { seed: FIRST_SEED });
  });
});

describe("Prices on a pool's grid", () => {
  const pairs = [new Pair([WETH, USDC], true), new Pair([USDC, WETH], false)];
  const snapped = (scale: PriceScale, minPrice?: string, maxPrice?: string) => {
    const range = scale.rangeOf(...snapDeposit({ scale, sqrtPrice: 1n }, { minPrice, maxPrice }, [1n, 1n]));
    return [range.minPrice.value, range.maxPrice.value].map(Number);
  };

  // A range pool's boundaries are powers of 1.0001^30 in smallest units, and a bin pool's in whole tokens.
  for (const [engine, scaleOf, unit] of [
    ["range", PriceScale.ofRangePool, 1e12],
    ["bin", PriceScale.ofBinPool, 1],
  ] as const) {
    const boundaryOf = (price: number, round) =>
      unit * 1.0001 ** (30 * round(Math.log(price / unit) / Math.log(1.0001) / 30));
    const expectNear = (found: number[], wanted: number[]) =>
      found.forEach((price, end) => expect(price / wanted[end]).to.be.closeTo(1, 1e-9));

    it(`snap to the nearest boundaries of a ${engine} pool, whichever token has the lower address`, () => {
      for (const scale of pairs.map((pair) => scaleOf(pair, 30))) {
        const range = snapped(scale, "2500", "3500");
        expectNear(range, [boundaryOf(2500, Math.round), boundaryOf(3500, Math.round)]);
        expect(snapped(scale, ...(range.map(String) as [string, string])), "snapped again").to.deep.equal(range);
        expectNear(snapped(scale, "3001", "3001"), [boundaryOf(3001, Math.floor), boundaryOf(3001, Math.ceil)]);
      }
    });
  }

  it("reach as far as the pool does where an end is left out", () => {
    for (const scale of pairs.map((pair) => PriceScale.ofRangePool(pair, 100))) {
      const [least, most] = snapped(scale);
      expect([snapped(scale, "3000")[1], snapped(scale, undefined, "3000")[0]]).to.deep.equal([most, least]);
      expect(most / 1e12 / 1.0001 ** 665_400).to.be.closeTo(1, 1e-6);
    }
  });

  it("refuse what is reversed, out of bounds or no price", () => {
    const scale = PriceScale.ofBinPool(pairs[0], 30);
    throws(
      () => snapped(scale, "3500", "2500"),
      "InvalidPrice",
      "minPrice is 3500 USDC per WETH, which is above the maxPrice of 2500.",
    );
    throws(
      () => snapped(scale, "1", `1${"0".repeat(15)}`),
      "InvalidPrice",
      "The pool cannot have a price of 1000000000000000",
    );
    throws(() => snapped(scale, "0", "1"), "InvalidPrice", "minPrice is zero.");
    throws(() => snapped(scale, "1", "3,000"), "InvalidPrice", 'maxPrice "3,000" has a comma');
    throws(
      () => snapped(scale, new Price(WETH, { ...USDC, address: "0x03" }, 1n, 1n) as never),
      "InvalidPrice",
      "another pair",
    );
  });
});
