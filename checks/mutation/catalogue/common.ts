import type { Mutant } from "../mutant";

export const common: Mutant[] = [
  {
    name: "common/shortfall-accepted",
    file: "common/Tokens.sol",
    find: "received < amount",
    replace: "received + 1 < amount",
    test: "escrow/base-tokens",
  },
  {
    name: "common/failed-pull-ignored",
    file: "common/Tokens.sol",
    find: "if (!SafeERC20.trySafeTransferFrom(IERC20(token), from, to, amount)) {",
    replace: "if (!SafeERC20.trySafeTransferFrom(IERC20(token), from, to, amount) && false) {",
    test: "clamm/tokens",
  },
  {
    name: "common/wide-product-rounds-down",
    file: "common/MulDiv.sol",
    find: "Math.fullMulDivUp(a, b, divisor)",
    replace: "Math.fullMulDiv(a, b, divisor)",
    test: "common/shortcuts",
  },
  {
    name: "common/search-takes-far-group",
    file: "common/Bitmap.sol",
    find: "group = LibBit.fls(groups);",
    replace: "group = LibBit.ffs(groups);",
    test: "common/bitmap",
  },
];
