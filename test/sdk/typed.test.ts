import { expect } from "chai";
import fc from "fast-check";
import * as sdk from "../../sdk";
import { FIRST_SEED } from "../support/random/runs";
import { throws } from "../support/sdk/refusals";

const DAY = 86_400n;

function expectReadings(parse: (text: string) => unknown, readings: Record<string, unknown>) {
  for (const [text, value] of Object.entries(readings)) expect(parse(text), text).to.deep.equal(value);
}

function expectFaults(parse: (text: string) => unknown, code: string, faults: Record<string, string>) {
  for (const [text, cause] of Object.entries(faults)) throws(() => parse(text), code, cause);
}

describe("As people type it,", () => {
  it("a number may have its thousands marked", () => {
    expectReadings(sdk.parseTypedNumber, {
      " +1.50 ": "1.5",
      ".5": "0.5",
      "1,000.25": "1000.25",
      "1,000,000": "1000000",
      "1_000": "1000",
      "1 000": "1000",
      "12’345.6": "12345.6",
      "007": "7",
    });
  });

  it("a number that could be read in two ways, or in none, is refused", () => {
    expectFaults(sdk.parseTypedNumber, "InvalidAmount", {
      "1,5": "Write 15 or 1.5.",
      "1,000": "Write 1000 or 1.000.",
      "1.000,25": "has a comma that does not mark thousands",
      "1,00,000": "has a comma that does not mark thousands",
      "0,500.5": "has a comma that does not mark thousands",
      "-1": "is negative",
    });
    for (const text of ["", "1 5", "1__0", "_1", "1.2.3", "0x10", "NaN", "1,000 000", "１"]) {
      throws(() => sdk.parseTypedNumber(text), "InvalidAmount");
    }
    throws(() => sdk.parseTypedNumber("1".repeat(401)), "InvalidOption", "longer than 400 characters");
  });

  it("a number that the platform has written is read exactly, or is called ambiguous", () => {
    const locales = fc.constantFrom("en-US", "de-CH", "de-DE", "fr-FR");
    const property = fc.property(fc.bigInt(0n, 10n ** 30n), locales, (cents, locale) => {
      const exact = `${cents / 100n}.${`${cents % 100n}`.padStart(2, "0")}`;
      const text = new Intl.NumberFormat(locale, { minimumFractionDigits: 2 }).format(exact as never);
      if (/,\d\d$/.test(text)) throws(() => sdk.parseTypedNumber(text), "InvalidAmount");
      else expect(sdk.parseAmount(sdk.parseTypedNumber(text), 2)).to.equal(cents);
    });
    fc.assert(property, { seed: FIRST_SEED, numRuns: 400 });
  });

  it("a percentage needs its unit", () => {
    expectReadings(sdk.parseTypedPercent, { "0.30 %": "0.3%", "30 BPS": "30bps", "1_000bps": "1000bps" });
    expectFaults(sdk.parseTypedPercent, "InvalidOption", {
      "0.5": "has no unit. Write 0.5% or 0.5bps.",
      "101%": "from 0% to 100%",
      "%": "not a percentage",
    });
  });

  it("a duration needs a unit that means one thing", () => {
    expectReadings(sdk.parseTypedDuration, {
      "6months": 182n * DAY + DAY / 2n,
      "20 MIN": 1_200n,
      "1.5h": 5_400n,
      "1_000 days": 1_000n * DAY,
    });
    expectFaults(sdk.parseTypedDuration, "InvalidOption", {
      "6m": "Write 6min or 6months.",
      "90": "has no unit",
      "2 moons": "is not a length of time",
    });
  });

  it("a date is in UTC unless it says otherwise, and starts with its year", () => {
    expectReadings(sdk.parseTypedDate, {
      "2030-06-01": new Date(Date.UTC(2030, 5, 1)),
      "2030-06-01 12:30 utc": new Date(Date.UTC(2030, 5, 1, 12, 30)),
      "2030-06-01T12:30:15+02:00": new Date(Date.UTC(2030, 5, 1, 10, 30, 15)),
    });
    expectFaults(sdk.parseTypedDate, "InvalidOption", {
      "01/06/2030": "is ambiguous",
      "2030-02-30": "not a date",
      tomorrow: "not a date",
    });
  });

  it("an address in one letter case needs no checksum, and one in two must have the right one", () => {
    // From EIP-55.
    const address = "0x5aAeb6053F3E94C9b9A09f33669435E7Ef1BeAed";
    for (const text of [` ${address} `, address.toLowerCase(), address.toUpperCase(), address.slice(2)]) {
      expect(sdk.parseTypedAddress(text)).to.equal(address);
    }
    expectFaults(sdk.parseTypedAddress, "InvalidOption", {
      [address.replace("aA", "Aa")]: "wrong checksum",
      [address.slice(0, -1)]: "40 hex digits",
    });
  });
});
