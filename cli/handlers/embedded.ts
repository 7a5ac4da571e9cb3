// The commands that run a chain of their own.
import { once } from "node:events";
import { isDeepStrictEqual } from "node:util";
import { computeAddress } from "ethers";
import { prepareDeployment, type DeploymentRecord } from "../../sdk";
import { misuse } from "../misuse";
import { LOCAL_PORT } from "../chains";
import { runDemo } from "../demo/tour";
import { openEmbeddedChain } from "../embedded/chain";
import { shareSandbox } from "../embedded/funding";
import * as read from "../inputs";
import { addressesOf } from "../jobs";
import { facts } from "../output/table";
import { backUpRecord, loadRecord, recordPath, saveRecord } from "../records";
import { settingsOf, type Cli } from "../session";
import { BAD_KEY, readPrivateKey } from "../settings";

const MAX_PORT = 65_535;

export async function demo({ terminal }: Cli): Promise<void> {
  const lines: string[] = [];
  terminal.status("Starting a chain");
  await runDemo((line) => (terminal.isJson ? lines.push(line) : terminal.show(() => [line])));
  terminal.result({ tour: lines }, () => []);
}

export async function node({ terminal, host, options }: Cli, input: { port?: string }): Promise<void> {
  const port = read.count(input.port, "--port") ?? LOCAL_PORT;
  if (port > MAX_PORT) throw misuse(`--port is ${port}, and the highest is ${MAX_PORT}.`, "Choose another.");
  if (options.dryRun) throw misuse("A node has no dry run.", "Leave --dry-run out.");
  const settings = settingsOf(host);

  terminal.status("Starting a chain");
  const chain = await openEmbeddedChain();
  const signer = await chain.provider.getSigner(0);
  const job = await prepareDeployment(signer, {
    sandbox: true,
    // Until the port is ours, the record in the folder may be that of a node which is running.
    save: () => undefined,
    onProgress: ({ done, total }) => terminal.status(`Deploying, ${done} of ${total}`),
  });
  const record = await job.send();
  const key = settings.PRIVATE_KEY && readPrivateKey(settings.PRIVATE_KEY);
  const account = key ? computeAddress(key) : signer.address;
  const isAdmin = account === signer.address;
  if (!isAdmin) await shareSandbox(signer, record, account);
  const { url, close } = await chain.serve(port);
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  const copy = !isSaved(host.folder, record) && backUpRecord(host.folder, record.chainId);
  if (copy) terminal.warn(`The folder had another deployment's record, which is kept as ${copy}.`);
  saveRecord(host.folder, record);
  if (settings.PRIVATE_KEY && !key) terminal.warn(`${BAD_KEY}. Set it to nothing to use the node's account.`);
  const rpc = port === LOCAL_PORT && settings.RPC_URL === undefined ? "" : ` --rpc ${url}`;

  const { chainId } = record;
  const path = recordPath(host.folder, record.chainId);
  terminal.result(
    { url, chainId, account, admin: signer.address, record: path, contracts: addressesOf(record) },
    (palette) => [
      palette.green(`Tickwork is running at ${url}`),
      ...facts(palette, [
        ["Chain", `${chainId}`],
        ["Account", `${account}, with ETH, TICK, WETH, USDC, DAI and WBTC`],
        ["Admin", isAdmin ? "that account" : `${signer.address}, which signs if PRIVATE_KEY is empty`],
        ["Farms", "two, paying DAI: try `farm list`, and `skip 1week` to pass time"],
        ["Record", path],
      ]),
      `In another terminal in this folder, try: npx tickwork quote 1.5 WETH USDC${rpc}`,
      "Ctrl-C stops the node, which then forgets everything.",
    ],
  );
  await stopped;
  await close();
}

/** Every node deploys to the same addresses, so the record that the last one left is not worth a copy. */
function isSaved(folder: string, record: DeploymentRecord): boolean {
  try {
    const saved = loadRecord(folder, record.chainId);
    return !!saved && isDeepStrictEqual([addressesOf(saved), saved.tokens], [addressesOf(record), record.tokens]);
  } catch {
    return false;
  }
}
