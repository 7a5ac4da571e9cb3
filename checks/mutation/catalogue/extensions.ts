import type { Mutant } from "../mutant";

export const extensions: Mutant[] = [
  {
    name: "extensions/figure-rounds-down",
    file: "extensions/art/Figures.sol",
    find: "+ 5) / 10",
    replace: "+ 4) / 10",
    test: "extensions/art",
  },
  {
    name: "extensions/top-of-range-counts-inside",
    file: "extensions/art/Scene.sol",
    find: "!(price < lower) && price < upper",
    replace: "!(price < lower) && !(price > upper)",
    test: "extensions/art",
  },
  {
    name: "extensions/untouched-order-shows-sold",
    file: "extensions/art/Scene.sol",
    find: "? price > lower :",
    replace: "? !(price < lower) :",
    test: "extensions/art",
  },
  {
    name: "extensions/symbol-breaks-the-picture",
    file: "common/Metadata.sol",
    find: "text.escapeHTML()",
    replace: "text",
    test: "extensions/art",
  },
  {
    name: "extensions/symbol-breaks-the-json",
    file: "common/Metadata.sol",
    find: "name.escapeJSON()",
    replace: 'name.concat("")',
    test: "extensions/art",
  },
  {
    name: "extensions/feed-rounds-y-up",
    file: "extensions/PoolPriceFeed.sol",
    find: "MulDiv.down(baseAmount, price,",
    replace: "MulDiv.up(baseAmount, price,",
    test: "extensions/feed",
  },
  {
    name: "extensions/feed-rounds-x-up",
    file: "extensions/PoolPriceFeed.sol",
    find: "MulDiv.down(baseAmount, PRICE_ONE,",
    replace: "MulDiv.up(baseAmount, PRICE_ONE,",
    test: "extensions/feed",
  },
  {
    name: "extensions/feed-has-no-window",
    file: "extensions/PoolPriceFeed.sol",
    find: "window == 0 || ",
    replace: "",
    test: "extensions/feed",
  },
  {
    name: "extensions/feed-outgrows-its-pool",
    file: "extensions/PoolPriceFeed.sol",
    find: "window > longest",
    replace: "window > longest + 1",
    test: "extensions/feed",
  },
  {
    name: "extensions/feed-takes-half-a-pair",
    file: "extensions/PoolPriceFeed.sol",
    find: "base != TOKEN_Y || quote",
    replace: "base != TOKEN_Y && quote",
    test: "extensions/feed",
  },
];
