import { protocolFeeOf } from "../../sdk";
import * as read from "../inputs";
import { deployFromRecord } from "../jobs";
import { Session, type Cli } from "../session";

interface DeployInput extends read.WaitingInput {
  upgradeable?: boolean;
  untimed?: boolean;
  sandbox?: boolean;
  protocolFee?: string;
  wrappedNative?: string;
  baseToken?: string;
  quorumFloor?: string;
  handToTimelock?: boolean;
  fresh?: boolean;
  add?: true | string[];
}

export async function deploy(cli: Cli, input: DeployInput): Promise<void> {
  const { upgradeable, untimed, handToTimelock, sandbox, fresh, add } = input;
  const share = read.percent(input.protocolFee, "--protocol-fee");
  const protocol = {
    upgradeable,
    untimed,
    handToTimelock,
    protocolFee: share === undefined ? undefined : protocolFeeOf(share),
    wrappedNative: read.address(input.wrappedNative, "--wrapped-native"),
    baseToken: read.address(input.baseToken, "--base-token"),
    governance: { quorumFloor: read.number(input.quorumFloor, "--quorum-floor") },
    onWarning: (message: string) => cli.terminal.warn(message),
  };
  const request = { protocol, sandbox, fresh, add, ...read.waiting(input) };
  const session = await Session.open(cli);
  await deployFromRecord({ cli, signer: await session.signer(), chainId: session.chainId }, request);
}
