import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";
import { layers } from "./config/layers.mjs";

export default defineConfig(
  globalIgnores(["artifacts", "cache", "coverage", "dist", "typechain-types"]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  layers,
  {
    // The tests' independent models, which no tidying touches.
    ignores: ["test/support/**/model.ts", "test/support/bins/curve.ts", "test/support/escrow/votes.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        {
          selector: "VariableDeclarator[id.type=ArrayPattern] > ArrayExpression.init:not(:has(> SpreadElement))",
          message: "Declare each on a line of its own.",
        },
      ],
    },
  },
  {
    files: ["cli/**"],
    rules: {
      "@typescript-eslint/no-restricted-imports": [
        "error",
        {
          patterns: [
            {
              group: ["hardhat", "hardhat/*", "@nomicfoundation/*"],
              allowTypeImports: true,
              message: "Hardhat is optional, so load it lazily.",
            },
          ],
        },
      ],
    },
  },
  {
    files: [".solcover.js", ".ci/consumer/*.{js,cjs,mjs}", "test/**/*.cjs"],
    languageOptions: { globals: { console: "readonly", module: "writable", process: "readonly", require: "readonly" } },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
