import type { PoolInfo, PriceRange, TokenAmount } from "../../sdk";
import { shortNumber, shortPrice } from "../output/values";
import type { Clock } from "../clock";
import type { DemoSetup } from "./setup";

export interface Narrator {
  heading(title: string): void;
  /** One line of the tour, with the gas of an action or a receipt in a column on the right. */
  say(text: string, outcome?: { gasUsed: bigint }): void;
}

/** What each part of the tour is given. */
export type Tour = DemoSetup & Narrator & Clock;

const TEXT_WIDTH = 84;

export function narratorOf(print: (line: string) => void): Narrator {
  return {
    heading: (title) => ["", title].forEach((line) => print(line)),
    say(text, outcome) {
      const gas = outcome && `${outcome.gasUsed.toLocaleString("en-US")} gas`.padStart(14);
      print(`  ${gas ? text.padEnd(TEXT_WIDTH) + gas : text}`);
    },
  };
}

/** For example "2991.025 USDC". */
export function showAmount(amount: TokenAmount, unit: string = amount.token.symbol): string {
  return `${shortNumber(amount)} ${unit}`;
}

/** For example "1 ETH, 3000 USDC and 5 DAI". Zeros are left out. */
export function showAmounts(amounts: TokenAmount[]): string {
  const shown = amounts.filter(({ units }) => units > 0n).map((amount) => showAmount(amount));
  return new Intl.ListFormat("en-GB").format(shown) || "nothing";
}

export function showRange({ minPrice, maxPrice }: PriceRange): string {
  return `${shortPrice(minPrice)} to ${shortPrice(maxPrice)}`;
}

export function showPool({ price, fees }: PoolInfo): string {
  const base = price.base.symbol;
  const quote = price.quote.symbol;
  return `${base}/${quote} with a ${fees[0]} fee, at ${shortPrice(price)} ${quote} per ${base}`;
}
