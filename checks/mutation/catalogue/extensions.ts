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
];
