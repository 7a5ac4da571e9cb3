// Which folder may import which, as settings for ESLint.
import { readdirSync } from "node:fs";
import { join } from "node:path";
import { createNodeResolver, importX } from "eslint-plugin-import-x";

const ROOT = join(import.meta.dirname, "..");

/** Each of the SDK's folders imports only from those before it, so no two can form a cycle. */
const LAYERS = [
  "base",
  "engine/common",
  "engine/range",
  "engine/bins",
  "engine",
  "values",
  "ledger",
  "abi/wording",
  "abi",
  "rpc",
  "client",
  "client/actions",
  "pools",
  "routing",
  "features/balances",
  "features/trading",
  "features/liquidity",
  "features/tabs",
  "features/incentives",
  "features/range",
  "features/orders",
  "features/oracle",
  "features/bins",
  "features/escrow",
  "features/farms",
  "features/offers",
  "features/rewards",
  "features/gauges",
  "features/admin",
  "features/history",
  "records",
  "deploy",
];

/** Those of package.json's `exports`. */
const ENTRY_POINTS = ["index.ts", "engine/index.ts", "deploy/index.ts"];

const unlisted = readdirSync(join(ROOT, "sdk"), { recursive: true })
  .map((path) => path.replaceAll("\\", "/"))
  .find((path) => path.endsWith(".ts") && path !== "index.ts" && !LAYERS.includes(path.replace(/\/[^/]*$/, "")));
if (unlisted) throw new Error(`sdk/${unlisted} is in no layer. Give its folder a place in config/layers.mjs.`);

const filesOf = (layer) => `sdk/${layer}/*.ts`;

const zones = [
  ...LAYERS.map((layer, place) => ({
    target: filesOf(layer),
    from: [...LAYERS.slice(place + 1).map(filesOf), "sdk/*.ts"],
    message: `sdk/${layer} may import only the layers before it in config/layers.mjs.`,
  })),
  { target: "sdk", from: ["cli", "config", "scripts", "bench", "checks", "test"], message: "The SDK stands alone." },
  { target: "cli", from: "sdk", except: ENTRY_POINTS, message: "The command line imports only entry points." },
  {
    target: "cli",
    from: "typechain-types",
    except: ["index.ts"],
    message: "The command line imports only entry points.",
  },
];

const NO_NODE = { regex: "^(node:|hardhat(/|$))", message: "The SDK must run in a browser." };
const NO_PACKAGES = { regex: "^[^.]|typechain-types", message: "tickwork/engine loads no other package, and no ABI." };
const NO_BYTECODE = {
  regex: "typechain-types(/index)?$|typechain-types/factories",
  message: "Only sdk/deploy may carry bytecode. Take the ABI from typechain-types/abis.",
};

const forbid = (files, ...patterns) => ({ files, rules: { "no-restricted-imports": ["error", { patterns }] } });

export const layers = [
  {
    files: ["{sdk,cli,bench,checks,config,scripts}/**/*.ts"],
    plugins: { "import-x": importX },
    settings: {
      "import-x/extensions": [".ts"],
      "import-x/ignore": ["node_modules", "typechain-types"],
      "import-x/resolver-next": [createNodeResolver({ extensions: [".ts"] })],
    },
    rules: {
      "import-x/no-restricted-paths": ["error", { basePath: ROOT, zones }],
      "import-x/no-cycle": ["error", { includeTypes: true, ignoreExternal: true }],
    },
  },
  // The fuzzer's world holds its parts, and each part names the world's type.
  { files: ["checks/fuzz/**/*.ts"], rules: { "import-x/no-cycle": ["error", { ignoreExternal: true }] } },
  forbid(["sdk/**"], NO_NODE, NO_BYTECODE),
  forbid(["sdk/{base,engine}/**"], NO_PACKAGES),
  forbid(["sdk/deploy/**"], NO_NODE),
];
