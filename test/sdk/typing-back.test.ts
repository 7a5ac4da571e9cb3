// Each value is printed as a user would see it, and is then read as the command line and the SDK read what is typed.
import { expect } from "chai";
import fc from "fast-check";
import * as v from "valibot";
import * as read from "../../cli/inputs";
import { priceWithUnit, shortAmount, shortPrice, timeText } from "../../cli/output/values";
import * as sdk from "../../sdk";
import * as wording from "../../sdk/abi/wording/values";
import { term } from "../../sdk/base/phrase";
import { readAmount } from "../../sdk/values/amount";
import { lockupId } from "../../sdk/values/ids";
import { Pair } from "../../sdk/values/pair";
import { percent, writePercent } from "../../sdk/values/percent";
import { readPrice } from "../../sdk/values/price";
import { deadline, duration, moment } from "../../sdk/values/time";
import { FIRST_SEED } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const BASE = { id: 2, address: "0x01", symbol: "SHIB", decimals: 18 };
const QUOTE = { id: 3, address: "0x02", symbol: "WBTC", decimals: 8 };
const PAIR = new Pair([BASE, QUOTE], true);

const check = (property) => fc.assert(property, { seed: FIRST_SEED, numRuns: 300 });
/** Every order of magnitude is as likely as any other. */
const below = (bits: number) =>
  fc.tuple(fc.bigInt(0n, 2n ** BigInt(bits) - 1n), fc.nat(bits - 1)).map(([value, shift]) => value >> BigInt(shift));
const symbol = fc.constantFrom("USDC", "1INCH", "USD₮0", "e5", "Curve LP", "3 Pool", "USDC.e", "币安", "?");
const amountOf = (text, token) => readAmount(term.option("amount"), text, token);
const priceOf = (text) => readPrice("price", text, PAIR);

describe("What is printed can be typed back:", () => {
  it("an amount, with or without its symbol", () =>
    check(
      fc.property(below(128), fc.nat(255), symbol, (units, decimals, symbol) => {
        const token = { ...BASE, decimals, symbol };
        const amount = new sdk.TokenAmount(token, units);
        for (const text of [amount.value, `${amount}`]) {
          expect([text, read.number(text, "It")].map((each) => amountOf(each, token))).to.deep.equal([units, units]);
        }
        for (const words of [[`${amount}`], [amount.value, symbol]]) {
          expect(read.amounts(words)).to.deep.equal({ [symbol]: amount.value });
        }
        const rounded = amountOf(read.number(shortAmount(new sdk.TokenAmount(token, units / 2n)), "It"), token);
        expect(rounded).to.be.closeTo(units / 2n, units / 4_000_000n);
      }),
    ));

  it("a price of any size, to the digits shown, and in either order with its unit", () =>
    check(
      fc.property(below(900), below(900), (over, under) => {
        const price = new sdk.Price(BASE, QUOTE, over + 1n, under + 1n);
        const expectNear = (text: string, parts: bigint) => {
          for (const { numerator, denominator } of [priceOf(text), priceOf(read.number(text, "It"))]) {
            const exact = price.numerator * denominator;
            expect(numerator * price.denominator, text).to.be.closeTo(exact, exact / parts);
          }
        };
        for (const text of [price.value, `${price}`, `${price.invert()}`]) expectNear(text, 199_999_000_000n);
        for (const text of [shortPrice(price), priceWithUnit(price), priceWithUnit(price.invert())]) {
          expectNear(text, 199_999n);
        }
      }),
    ));

  it("a percentage", () =>
    check(
      fc.property(below(59), (fraction) => {
        for (const text of [writePercent(fraction), wording.percent(fraction, 18)]) {
          expect(v.parse(percent, read.percent(text, "It"))).to.equal(fraction);
        }
      }),
    ));

  it("a duration", () =>
    check(
      fc.property(below(36), (seconds) => {
        const text = wording.duration(seconds);
        expect([v.parse(duration, text), read.duration(text, "It")]).to.deep.equal([seconds, seconds]);
      }),
    ));

  it("a time, as an error, JSON or a table has it", () =>
    check(
      fc.property(below(36), (seconds) => {
        const date = new Date(Number(seconds) * 1_000);
        for (const text of [wording.date(seconds), date.toJSON()]) {
          expect([v.parse(moment, text), v.parse(moment, read.date(text, "It"))]).to.deep.equal([seconds, seconds]);
          expect([text, read.deadline(text)].map((each) => v.parse(deadline, each)(7n))).to.deep.equal([
            seconds,
            seconds,
          ]);
        }
        expect(v.parse(moment, read.date(timeText(date), "It"))).to.equal(seconds - (seconds % 60n));
      }),
    ));

  it("an id", () =>
    check(
      fc.property(below(255), (id) => {
        expect([read.id(`${id}`, "It"), v.parse(lockupId, `${id}`), v.parse(lockupId, { id: `${id}` })]).to.deep.equal([
          id,
          id,
          id,
        ]);
      }),
    ));
});

describe("Typed text", () => {
  it("is read with its exponent, exactly and within bounds", () => {
    const texts = ["1.23456e-10", "7.8E+3", "1e0", "250e-2"];
    expect(texts.map((text) => sdk.parseTypedNumber(text))).to.deep.equal(["0.000000000123456", "7800", "1", "2.5"]);
    for (const text of ["1e999", "1e-999", "1e", "e5", "1e1e1", "1e0.5", "1e99999999"]) {
      throws(() => sdk.parseTypedNumber(text), "InvalidAmount");
    }
  });

  it("is refused in another token, or as a time without a zone", () => {
    for (const text of ["5 WBTC", "5 k"]) throws(() => amountOf(text, BASE), "InvalidAmount", "must be in SHIB");
    throws(() => amountOf("5 000", BASE), "InvalidAmount", "not a plain decimal");
    throws(() => priceOf("5 USDC per SHIB"), "InvalidPrice", "not in WBTC per SHIB");
    for (const text of ["2030-06-01T12:30:00", "2030-02-30T00:00:00Z", "1900000000"]) {
      expect(v.is(moment, text), text).to.equal(false);
    }
  });

  it("gets only advice that could be what was meant", () => {
    for (const [parse, text, remedy] of [
      [sdk.parseTypedNumber, "0,5", "Write 0.5."],
      [sdk.parseTypedNumber, "00,125", "Write 0.125."],
      [sdk.parseTypedPercent, "0,5%", "Write 0.5%."],
      [sdk.parseTypedPercent, "0,5", "Write 0.5% or 0.5bps."],
      [sdk.parseTypedPercent, "1,000%", "Write 1.000%."],
      [sdk.parseTypedPercent, "150", "Write 150bps."],
      [sdk.parseTypedDuration, "0,5 h", "Write 0.5h."],
    ] as [(text: string) => unknown, string, string][]) {
      expect(() => parse(text), text)
        .to.throw(sdk.TickworkError)
        .with.property("remedy", remedy);
    }
  });

  it("gets only advice that is accepted in turn", () => {
    const digits = fc.stringMatching(/^0{0,2}\d{1,5}(,\d{1,4})?$/);
    const kind = fc.constantFrom<[(text: string) => unknown, string]>(
      [sdk.parseTypedNumber, ""],
      ...["", "%", "bps"].map((unit) => [sdk.parseTypedPercent, unit] as never),
      ...["", "m", "years"].map((unit) => [sdk.parseTypedDuration, unit] as never),
    );
    let followed = 0;
    check(
      fc.property(digits, kind, (number, [parse, unit]) => {
        try {
          parse(number + unit);
        } catch ({ remedy }) {
          for (const advice of /^Write (\d.*)\.$/.exec(remedy)?.[1].split(" or ") ?? []) {
            expect(advice).to.not.match(/^0\d/);
            parse(advice);
            followed++;
          }
        }
      }),
    );
    expect(followed).to.be.above(200);
  });
});
