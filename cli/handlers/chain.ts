import { once } from "node:events";
import { prepareDeployment, protocolFeeOf } from "../../sdk";
import { invalidOption } from "../../sdk/common/options";
import { runDemo } from "../demo/tour";
import { openEmbeddedChain } from "../embedded/chain";
import * as read from "../inputs";
import { addressesOf, deployFromRecord } from "../jobs";
import { facts } from "../output/table";
import { backUpRecord, recordPath, saveRecord } from "../records";
import { Session, type Cli } from "../session";

const [USUAL_PORT, MAX_PORT] = [8_545, 65_535];

export async function demo({ terminal }: Cli): Promise<void> {
  const lines: string[] = [];
  terminal.status("Starting a chain");
  await runDemo((line) => (terminal.isJson ? lines.push(line) : terminal.show(() => [line])));
  terminal.result({ tour: lines }, () => []);
}

export async function node({ terminal, host, options }: Cli, input: { port: string }): Promise<void> {
  const port = read.count(input.port, "--port");
  if (port > MAX_PORT) throw invalidOption(`--port is ${port}, and the highest is ${MAX_PORT}.`, "Choose another.");
  if (options.dryRun) throw invalidOption("A node has no dry run.", "Leave --dry-run out.");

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
  const { url, close } = await chain.serve(port);
  const stopped = Promise.race([once(process, "SIGINT"), once(process, "SIGTERM")]);
  backUpRecord(host.folder, record.chainId);
  saveRecord(host.folder, record);

  const [{ chainId }, path] = [record, recordPath(host.folder, record.chainId)];
  terminal.result(
    { url, chainId, account: signer.address, record: path, contracts: addressesOf(record) },
    (palette) => [
      palette.green(`Tickwork is running at ${url}`),
      ...facts(palette, [
        ["Chain", `${chainId}`],
        ["Account", `${signer.address}, the admin, with ETH, TICK, WETH, USDC, DAI and WBTC`],
        ["Record", path],
      ]),
      `In another terminal in this folder, try: tickwork quote 1.5 WETH USDC${port === USUAL_PORT ? "" : ` --rpc ${url}`}`,
      "Ctrl-C stops the node, which then forgets everything.",
    ],
  );
  await stopped;
  await close();
}

interface DeployInput extends read.WaitingInput {
  upgradeable?: boolean;
  sandbox?: boolean;
  protocolFee?: string;
  wrappedNative?: string;
  baseToken?: string;
  handToTimelock?: boolean;
  fresh?: boolean;
}

export async function deploy(cli: Cli, input: DeployInput): Promise<void> {
  const { upgradeable, handToTimelock, sandbox, fresh } = input;
  const share = read.percent(input.protocolFee, "--protocol-fee");
  const protocol = {
    upgradeable,
    handToTimelock,
    protocolFee: share === undefined ? undefined : protocolFeeOf(share),
    wrappedNative: read.address(input.wrappedNative, "--wrapped-native"),
    baseToken: read.address(input.baseToken, "--base-token"),
  };
  const request = { protocol, sandbox, fresh, ...read.waiting(input) };
  const session = await Session.open(cli);
  await deployFromRecord({ cli, signer: await session.signer(), chainId: session.chainId }, request);
}
