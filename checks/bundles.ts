// What a page pays for importing a part of the built package.
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { build } from "esbuild";
import { runCommand } from "../bench/command";

interface Budget {
  from: string;
  names: string[];
  /** Minified and gzipped, without ethers, which a page has anyway. */
  bytes: number;
  /** Packages and files that it must not load. */
  without?: RegExp;
}

const QUOTES = ["quoteRangeSwap", "quoteBinSwap"];
const INCENTIVES = /abis\/(Rewards|BinFarms)\b/;

const BUDGETS: Budget[] = [
  { from: "tickwork", names: ["connectExchange", "quoteSwap", "swap"], bytes: 70_000, without: INCENTIVES },
  { from: "tickwork", names: ["connectRecord", "quoteSwap", "swap"], bytes: 70_000, without: INCENTIVES },
  { from: "tickwork", names: QUOTES, bytes: 10_000, without: /node_modules|^ethers/ },
  { from: "tickwork/engine", names: QUOTES, bytes: 10_000, without: /node_modules|^ethers/ },
];

/** Longer than any hash, and shorter than any contract. */
const BYTECODE = /0x[0-9a-f]{200}/i;

runCommand(async () => {
  const faults: string[] = [];
  for (const budget of BUDGETS) faults.push(...(await measure(budget)));
  if (faults.length > 0) throw new Error(faults.join("\n"));
});

/** Prints a bundle's size, and gives what is wrong with it. */
async function measure({ from, names, bytes, without }: Budget): Promise<string[]> {
  const contents = `export { ${names.join(", ")} } from "${from}"`;
  const { outputFiles, metafile } = await build({
    stdin: { contents, resolveDir: join(__dirname, "..") },
    external: ["ethers"],
    format: "esm",
    bundle: true,
    minify: true,
    metafile: true,
    write: false,
  });
  const code = outputFiles.map(({ text }) => text).join("");
  const size = gzipSync(code).length;
  console.log(`${(size / 1_000).toFixed(1).padStart(5)} KB of ${bytes / 1_000}: ${contents}`);

  const loaded = Object.values(metafile.outputs).flatMap(({ inputs, imports }) => [
    ...Object.keys(inputs),
    ...imports.map(({ path }) => path),
  ]);
  const unwanted = loaded.find((path) => without?.test(path));
  return [
    ...(size >= bytes ? [`${contents} takes ${size} bytes, and must stay under ${bytes}.`] : []),
    ...(BYTECODE.test(code) ? [`${contents} carries bytecode.`] : []),
    ...(unwanted ? [`${contents} loads ${unwanted}.`] : []),
  ];
}
