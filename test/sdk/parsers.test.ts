// Each text is made from whole numbers, so what it means is known without reading it.
import { expect } from "chai";
import { formatUnits, parseUnits } from "ethers";
import fc from "fast-check";
import * as sdk from "../../sdk";
import { group, parseOptions } from "../../sdk/values/options";
import { Pair } from "../../sdk/values/pair";
import { percent, writePercent } from "../../sdk/values/percent";
import { readPrice } from "../../sdk/values/price";
import { duration } from "../../sdk/values/time";
import { FIRST_SEED } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const MAX_AMOUNT = 2n ** 128n - 1n;
const WETH = { id: 2, address: "0x01", symbol: "WETH", decimals: 18 };
const USDC = { id: 3, address: "0x02", symbol: "USDC", decimals: 6 };
const SECONDS = {
  1: ["s", "sec", "secs", "second", "seconds"],
  60: ["min", "mins", "minute", "minutes"],
  3_600: ["h", "hour", "hours"],
  86_400: ["d", "day", "days"],
  604_800: ["w", "week", "weeks"],
  2_628_000: ["mo", "month", "months"],
  31_536_000: ["y", "year", "years"],
};

const priceOf = (text) => readPrice("price", text, new Pair([WETH, USDC], true));
const [percentOf, durationOf] = [percent, duration]
  .map((value) => group({ value }))
  .map((schema) => (value) => parseOptions(schema, { value }).value);
const ten = (power: number) => 10n ** BigInt(power);
const check = (property) => fc.assert(property, { seed: FIRST_SEED, numRuns: 200 });

/** Every order of magnitude is as likely as any other. */
const upTo = (most: bigint) =>
  fc.tuple(fc.bigInt(0n, most), fc.nat(most.toString(2).length - 1)).map(([value, shift]) => value >> BigInt(shift));
const places = (most: number) => fc.nat(most);
const space = fc.string({ unit: fc.constantFrom(" ", "\t", "\r", "\n", "\u00a0", "\ufeff"), maxLength: 3 });
const zeros = fc.nat(3).map((count) => "0".repeat(count));

/** Gives digits / 10^places as someone might write it, with a unit if there is one. */
const style = fc
  .tuple(space, zeros, zeros, space, space, fc.boolean(), fc.nat(127))
  .map(
    ([before, leading, trailing, between, after, isBare, capitals]) =>
      (digits: bigint, count: number, unit = "") => {
        const whole = digits / ten(count);
        const rest = digits % ten(count);
        const fraction = `${ten(count) + rest}`.slice(1) + trailing;
        const start = isBare && whole === 0n && fraction ? "" : leading + whole;
        const name = [...unit]
          .map((letter, index) => ((capitals >> index) & 1 ? letter.toUpperCase() : letter))
          .join("");
        return `${before}${start}${isBare && !fraction ? "" : "."}${fraction}${between}${name}${after}`;
      },
  );

describe("Any amount", () => {
  it("is read exactly, however it is padded, as ethers reads it", () =>
    check(
      fc.property(upTo(MAX_AMOUNT), places(40), style, (units, decimals, write) => {
        const text = write(units, decimals);
        expect(sdk.parseAmount(text, decimals)).to.equal(units);
        expect(parseUnits(sdk.parseTypedNumber(text), decimals)).to.equal(units);
        expect(sdk.parseAmount(formatUnits(units, decimals), decimals)).to.equal(units);
      }),
    ));

  it("comes back from both ways of printing it, with any decimals that a token can have", () =>
    check(
      fc.property(upTo(MAX_AMOUNT), places(255), (units, decimals) => {
        const long = sdk.formatAmount(units, decimals);
        const { value } = new sdk.TokenAmount({ ...USDC, decimals }, units);
        expect([long, value].map((text) => sdk.parseAmount(text, decimals))).to.deep.equal([units, units]);
        expect(sdk.parseTypedNumber(long)).to.equal(value);
      }),
    ));

  it("is the same with its thousands marked, unless a lone comma could be a decimal point", () =>
    check(
      fc.property(
        upTo(ten(30)),
        fc.constantFrom(",", "_", "'", "’", " ", "\u202f"),
        fc.nat(9),
        (whole, mark, tenth) => {
          const marked = whole.toLocaleString("en-US").replaceAll(",", mark);
          expect(sdk.parseAmount(sdk.parseTypedNumber(`${marked}.${tenth}`), 1)).to.equal(10n * whole + BigInt(tenth));
          if (marked.split(",").length === 2) throws(() => sdk.parseTypedNumber(marked), "InvalidAmount", "ambiguous");
          else expect(sdk.parseTypedNumber(marked)).to.equal(`${whole}`);
        },
      ),
    ));

  it("is refused, and never rounded, if it has a place too many or reaches 2^128 units", () =>
    check(
      fc.property(upTo(MAX_AMOUNT), places(255), fc.bigInt(1n, 9n), style, (units, decimals, digit, write) => {
        const read = (digits: bigint, count: number) => () => sdk.parseAmount(write(digits, count), decimals);
        expect(read(MAX_AMOUNT, decimals)()).to.equal(MAX_AMOUNT);
        throws(read(MAX_AMOUNT + 1n + units, decimals), "InvalidAmount", "2^128");
        throws(read(10n * units + digit, decimals + 1), "InvalidAmount", `has ${decimals + 1} decimal places`);
      }),
    ));

  it("is quoted in an error however many digits it has, though a key is not", () => {
    throws(() => sdk.parseAmount("9".repeat(50), 0), "InvalidAmount", `The amount "${"9".repeat(50)}" is 2^128`);
    throws(() => sdk.parseAmount(`${"9".repeat(63)}a`, 0), "InvalidAmount", "The amount a long run of hex digits");
  });

  it("must be counted in a bigint", () => {
    for (const units of [1.5, "1", undefined]) throws(() => new sdk.TokenAmount(USDC, units as never), "InvalidAmount");
  });
});

describe("Any price", () => {
  const positive = upTo(ten(60)).map((value) => value + 1n);

  it("is read as its exact fraction, and a Price of the pair as itself in either order", () =>
    check(
      fc.property(positive, places(80), style, (digits, count, write) => {
        const price = priceOf(write(digits, count));
        expect(price.numerator * ten(count)).to.equal(digits * price.denominator);
        expect([priceOf(price), priceOf(price.invert())]).to.deep.equal([price, price]);
        throws(() => priceOf(write(0n, count)), "InvalidPrice", "is zero");
      }),
    ));

  it("prints as the platform rounds it, and reads back to the same text", () =>
    check(
      fc.property(positive, positive, fc.integer({ min: 1, max: 21 }), (numerator, denominator, digits) => {
        const price = new sdk.Price(WETH, USDC, numerator, denominator);
        const options = { maximumSignificantDigits: digits, maximumFractionDigits: 0, useGrouping: false };
        const format = new Intl.NumberFormat("en-US", { ...options, roundingPriority: "morePrecision" } as never);
        expect(price.toSignificant(digits)).to.equal(
          format.format(`${(numerator * ten(200)) / denominator}e-200` as never),
        );
        expect(priceOf(price.value).value).to.equal(price.value);
      }),
    ));

  it("must be a fraction of two positive bigints", () => {
    for (const wrong of [0n, -1n, 3, "3"] as never[]) {
      throws(() => new sdk.Price(WETH, USDC, wrong, 1n), "InvalidPrice");
      throws(() => new sdk.Price(WETH, USDC, 1n, wrong), "InvalidPrice");
    }
  });
});

describe("Any percentage", () => {
  const unit = fc.constantFrom<[string, number]>(["%", 16], ["bps", 14], ["bp", 14]);

  it("is read exactly in either unit, and comes back from being printed", () =>
    check(
      fc.property(upTo(ten(18)), unit, style, (fraction, [name, count], write) => {
        const text = write(fraction, count, name);
        for (const form of [text, sdk.parseTypedPercent(text), writePercent(fraction)]) {
          expect(percentOf(form), form).to.equal(fraction);
        }
      }),
    ));

  it("is refused with its cause if it is over 100%, too fine, or has no unit", () =>
    check(
      fc.property(upTo(ten(18) - 1n), unit, style, (fraction, [name, count], write) => {
        expect(percentOf(write(ten(18), count, name))).to.equal(ten(18));
        for (const [text, cause] of [
          [write(ten(18) + 1n + fraction, count, name), "from 0% to 100%"],
          [write(10n * fraction + 1n, count + 1, name), "too many decimal places"],
          [write(fraction, count), "has no unit"],
        ]) {
          throws(() => percentOf(text), "InvalidOption");
          throws(() => sdk.parseTypedPercent(text), "InvalidOption", cause);
        }
      }),
    ));
});

describe("Any duration", () => {
  const unit = fc.constantFrom(
    ...Object.entries(SECONDS).flatMap(([seconds, names]) => names.map((name) => [name, BigInt(seconds)] as const)),
  );

  it("is its exact seconds rounded down, in every unit, and is refused from 10^11 seconds", () =>
    check(
      fc.property(upTo(ten(14)), places(8), unit, style, (digits, count, [name, seconds], write) => {
        const text = write(digits, count, name);
        const exact = (digits * seconds) / ten(count);
        for (const read of [durationOf, sdk.parseTypedDuration]) {
          if (exact < ten(11)) expect(read(text)).to.equal(exact);
          else throws(() => read(text), "InvalidOption");
        }
      }),
    ));

  it("is the same as a number, a bigint or text, up to its limit", () => {
    const formsOf = (seconds: bigint) => [seconds, Number(seconds), `${seconds} seconds`];
    check(
      fc.property(upTo(ten(11) - 1n), (seconds) => {
        for (const each of [seconds, ten(11) - 1n])
          expect(formsOf(each).map(durationOf)).to.deep.equal([each, each, each]);
        for (const form of [ten(11), -1n - seconds].flatMap(formsOf)) throws(() => durationOf(form), "InvalidOption");
      }),
    );
  });
});

describe("Any text at all", () => {
  const pieces = [..."0019..,,_ '+-−e%\n\u001b\u202e１٣İ", "000", "bps", "m", "min", "days", "0x", "9".repeat(60)];
  const anyText = fc.oneof(
    { arbitrary: fc.string({ unit: fc.constantFrom(...pieces), maxLength: 6, size: "max" }), weight: 4 },
    { arbitrary: fc.string({ unit: "binary" }), weight: 1 },
  );
  const isPlain = (text: string) => /^(0|[1-9]\d*)(\.\d*[1-9])?$/.test(text);
  const within = (most: bigint) => (value) => typeof value === "bigint" && value >= 0n && value <= most;

  for (const [name, read, isValid, unit] of [
    ["an amount", (text) => sdk.parseAmount(text, 6), within(MAX_AMOUNT), ""],
    ["a typed number", sdk.parseTypedNumber, isPlain, ""],
    ["a price", priceOf, ({ value }) => isPlain(value) && value !== "0", ""],
    ["a percentage", percentOf, within(ten(18)), "%"],
    ["a typed percentage", sdk.parseTypedPercent, (text) => within(ten(18))(percentOf(text)), "%"],
    ["a duration", durationOf, within(ten(11) - 1n), "h"],
    ["a typed duration", sdk.parseTypedDuration, within(ten(11) - 1n), "h"],
  ] as [string, (text) => unknown, (value) => boolean, string][]) {
    /** Gives `undefined` for a refusal, which must be of the SDK's family, and fit for a terminal. */
    const attempt = (text: unknown) => {
      try {
        return read(text);
      } catch (error) {
        expect(error).to.be.instanceOf(sdk.TickworkError);
        expect(error.message).to.not.match(/\p{C}/u);
        expect(error.message.length, error.message).to.be.below(400);
        return undefined;
      }
    };

    it(`gives ${name} or a short TickworkError, as does a value of any other type`, () => {
      let accepted = 0;
      check(
        fc.property(anyText, fc.anything({ withBigInt: true, withNullPrototype: true }), (text, other) => {
          const values = [text, text + unit, other].map(attempt).filter((value) => value !== undefined);
          for (const value of values) expect(isValid(value), `${value}`).to.equal(true);
          accepted += values.length;
        }),
      );
      expect(accepted).to.be.above(0);
    });

    it(`gives ${name} from a number of 320 characters, and from none that is longer`, () => {
      const textOf = (length: number) => `${"1".padStart(length, "0")}${unit}`;
      expect(read(textOf(320))).to.deep.equal(read(textOf(1)));
      expect([321, 401, 1_000_000].map(textOf).map(attempt)).to.deep.equal([undefined, undefined, undefined]);
      for (const long of [`${"1".repeat(150)},${"1".repeat(150)}`, "1".repeat(300)]) attempt(long);
    });
  }
});
