import type { Signer } from "ethers";
import { TimelockController__factory } from "../../typechain-types/factories/@openzeppelin/contracts/governance/TimelockController__factory";
import { IERC20Metadata__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata__factory";
import { EscrowGovernor__factory } from "../../typechain-types/factories/contracts/escrow/EscrowGovernor__factory";
import { FeeDistributor__factory } from "../../typechain-types/factories/contracts/escrow/FeeDistributor__factory";
import { FixedSupplyToken__factory } from "../../typechain-types/factories/contracts/escrow/FixedSupplyToken__factory";
import { BatchReader__factory } from "../../typechain-types/factories/contracts/periphery/BatchReader__factory";
import { WrappedNative__factory } from "../../typechain-types/factories/contracts/periphery/WrappedNative__factory";
import type { BinFactory } from "../bins/types";
import { sendAndWait, sendDeployment } from "../chain/transactions";
import type { BatchReader } from "../chain/types";
import type { Clamm } from "../clamm/connect";
import { STANDARD_FEE_TIERS } from "../clamm/tiers";
import { TickworkError } from "../errors/error";
import { explained } from "../errors/explain";
import type { Erc20, EscrowGovernor, FeeDistributor, TimelockController, VotingEscrow } from "../escrow/types";
import { contractAt } from "./addresses";
import { deployBinFactory, deployPeriphery, type Periphery } from "./bins";
import { deployClamm } from "./clamm";
import { deployVotingEscrow } from "./escrow";
import { planProtocol, type DeployProtocolOptions, type ProtocolPlan } from "./protocol-options";

/** Every contract of a deployment, connected to the signer. */
export interface Protocol extends Periphery {
  clamm: Clamm;
  factory: BinFactory;
  wrappedNative: Erc20;
  baseToken: Erc20;
  escrow: VotingEscrow;
  governor: EscrowGovernor;
  timelock: TimelockController;
  distributor: FeeDistributor;
  reader: BatchReader;
}

type Trading = Pick<Protocol, "clamm" | "factory" | "wrappedNative" | "reader" | keyof Periphery>;
type Administered = Pick<Protocol, "clamm" | "factory" | "timelock">;
type Governance = Pick<Protocol, "baseToken" | "escrow" | "governor" | "timelock">;

/**
 * Deploys everything: both kinds of pool, the periphery, the escrow, governance and the fee distributor. The range
 * pools get the six standard tiers, and the distributor receives the protocol's fees from both kinds. It checks the
 * options first, then sends up to 21 transactions and waits for each.
 *
 * @example
 * const { clamm, router, escrow, distributor } = await deployProtocol(signer, { protocolFee: 10n ** 11n }); // 10%
 */
export function deployProtocol(signer: Signer, options: DeployProtocolOptions = {}): Promise<Protocol> {
  return explained(async () => deployPlanned(signer, await planProtocol(signer, options)));
}

async function deployPlanned(signer: Signer, plan: ProtocolPlan): Promise<Protocol> {
  const trading = await deployTrading(signer, plan);
  const governance = await deployGovernance(signer, plan);
  const { clamm, factory } = trading;
  const deployment = new FeeDistributor__factory().getDeployTransaction(governance.escrow, clamm, factory);
  const distributor = FeeDistributor__factory.connect(await sendDeployment(signer, deployment), signer);

  const protocol = { ...trading, ...governance, distributor };
  await wire(signer, protocol, plan);
  // Last, because the signer can change nothing afterwards.
  if (plan.handToTimelock) await handToTimelock(signer, protocol);
  return protocol;
}

/**
 * Makes the timelock admin of the range pools and owner of the bin factory, after which only a proposal can act as
 * either. Wait until enough holders have locked and delegated: a proposal needs only a part of the votes that exist.
 * A role that the timelock has already is left alone, so an interrupted call can be repeated.
 *
 * @example
 * const protocol = await deployProtocol(signer, { baseToken });
 * await handToTimelock(signer, protocol); // once the holders have locked
 */
export function handToTimelock(signer: Signer, protocol: Administered): Promise<void> {
  return explained(() => handOverRoles(signer, protocol));
}

async function handOverRoles(signer: Signer, protocol: Administered): Promise<void> {
  const to = await contractAt(signer, "timelock", protocol?.timelock);
  const [from, { clamm, factory }] = [await signer.getAddress(), protocol];
  const roles = [
    { title: "range pools' admin", holder: await clamm.getAdmin(), handOver: clamm.changeAdmin },
    { title: "bin factory's owner", holder: await factory.owner(), handOver: factory.transferOwnership },
  ].filter(({ holder }) => holder !== to);

  const foreign = roles.find(({ holder }) => holder !== from);
  if (foreign) {
    const sentence = `The ${foreign.title} is ${foreign.holder}, so ${from} cannot hand the role on.`;
    throw new TickworkError("InvalidOption", sentence, "Sign as the holder of the role.");
  }
  for (const { handOver } of roles) await sendAndWait(signer, await handOver.populateTransaction(to));
}

async function deployTrading(signer: Signer, plan: ProtocolPlan): Promise<Trading> {
  const clamm = await deployClamm(signer, { protocolFee: plan.protocolFee, upgradeable: plan.upgradeable });
  const factory = await deployBinFactory(signer);
  const wrapped =
    plan.wrappedNative ?? (await sendDeployment(signer, new WrappedNative__factory().getDeployTransaction()));
  const periphery = await deployPeriphery(signer, { factory, clamm, wrappedNative: wrapped });
  const reader = await sendDeployment(signer, new BatchReader__factory().getDeployTransaction());
  return {
    clamm,
    factory,
    ...periphery,
    reader: BatchReader__factory.connect(reader, signer),
    wrappedNative: IERC20Metadata__factory.connect(wrapped, signer),
  };
}

async function deployGovernance(signer: Signer, plan: ProtocolPlan): Promise<Governance> {
  const { name, symbol, supply } = plan.newToken;
  const token =
    plan.baseToken ??
    (await sendDeployment(signer, new FixedSupplyToken__factory().getDeployTransaction(name, symbol, supply)));
  const escrow = await deployVotingEscrow(signer, { baseToken: token, ...plan.escrow });
  const deployment = new EscrowGovernor__factory().getDeployTransaction(escrow, plan.governance);
  const governor = EscrowGovernor__factory.connect(await sendDeployment(signer, deployment), signer);
  const timelock = TimelockController__factory.connect(await governor.timelock(), signer);
  return { baseToken: IERC20Metadata__factory.connect(token, signer), escrow, governor, timelock };
}

async function wire(signer: Signer, { clamm, factory, distributor }: Protocol, plan: ProtocolPlan): Promise<void> {
  const steps = [
    ...STANDARD_FEE_TIERS.map((tier) => clamm.interface.encodeFunctionData("addFeeTier", [tier])),
    clamm.interface.encodeFunctionData("changeDefaultFeeReceiver", [await distributor.getAddress()]),
  ];
  await sendAndWait(signer, await clamm.multicall.populateTransaction(steps));
  await sendAndWait(signer, await factory.setProtocolFeeReceiver.populateTransaction(distributor));
  if (plan.binFeeThousandths > 0n) {
    await sendAndWait(signer, await factory.setProtocolFeeRatio.populateTransaction(plan.binFeeThousandths));
  }
}
