import js from "@eslint/js";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

export default defineConfig(
  globalIgnores(["artifacts", "cache", "coverage", "dist", "typechain-types"]),
  js.configs.recommended,
  typescript.configs.strict,
  {
    files: ["**/*.ts"],
    ignores: ["test/**"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  {
    files: ["sdk/**"],
    rules: {
      "no-restricted-imports": [
        "error",
        { patterns: [{ group: ["node:*", "hardhat", "hardhat/*"], message: "The SDK must run in a browser." }] },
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
    files: [".solcover.js", ".ci/consumer/*.{js,cjs,mjs}"],
    languageOptions: { globals: { console: "readonly", module: "writable", require: "readonly" } },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
);
