import type { Signer } from "ethers";
import { IERC20Metadata__factory } from "../../typechain-types/factories/@openzeppelin/contracts/token/ERC20/extensions/IERC20Metadata__factory";
import { connectContracts, type Contracts, type OptionalName } from "../abi/contracts";
import { connectIncentives } from "../abi/incentives";
import type {
  BatchReader,
  BinFactory,
  Clamm,
  Erc20,
  EscrowGovernor,
  FeeDistributor,
  Incentives,
  TimelockController,
  VotingEscrow,
} from "../abi/types";
import { chainOf } from "../base/chains";
import { BIN_SHARE_UNIT } from "../engine/common/shares";
import { STANDARD_FEE_TIERS } from "../engine/range/fees";
import type { FeeTier } from "../engine/range/types";
import type { ProtocolPlan } from "../records/plan";
import { explained } from "../rpc/explain";
import { providerOf } from "../rpc/signers";
import { ADD_ONS } from "./add-ons";
import { buildBinFactory, buildPeriphery, type Periphery } from "./bins";
import { childOf, plainBuilder, type Builder } from "./builder";
import { buildClamm } from "./clamm";
import { planProtocol, type DeployProtocolOptions } from "./protocol-options";

/** Every contract of a deployment, connected to the signer. One of release 0.1.0 has no incentives. */
export interface Protocol extends Periphery, Partial<Incentives> {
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

export type Addresses = Record<keyof Protocol, string>;

type Trading = Pick<Addresses, "clamm" | "factory" | "wrappedNative" | "reader" | keyof Periphery>;
type Escrow = Pick<Addresses, "baseToken" | "escrow">;

const TIERS_GAS = 410_000n;
const SETTING_GAS = 50_000n;

/**
 * Deploys everything: both kinds of pool, the periphery, the escrow, governance, the incentives and the fee
 * distributor. The range pools get the six standard tiers, and the distributor receives the protocol's fees from both
 * kinds. It checks the options first, then sends its transactions one by one, and waits for each.
 *
 * @example
 * const { clamm, router, escrow, distributor } = await deployProtocol(signer, { protocolFee: 10n ** 11n }); // 10%
 */
export function deployProtocol(signer: Signer, options: DeployProtocolOptions = {}): Promise<Protocol & Incentives> {
  return explained(async () => {
    const plan = await planProtocol(signer, options);
    return connectProtocol(await buildProtocol(plainBuilder(signer), plan), signer);
  });
}

/** @param furnish Further steps, which come while the signer has every role. */
export async function buildProtocol(
  builder: Builder,
  plan: ProtocolPlan,
  furnish?: (builder: Builder, addresses: Addresses) => Promise<void>,
): Promise<Addresses> {
  const core = { ...(await buildTrading(builder, plan)), ...(await buildEscrow(builder, plan)) };
  const owner = await builder.signer.getAddress();
  const optional = {};
  for (const addOn of ADD_ONS) Object.assign(optional, await addOn.build(builder, { ...core, owner }, plan));
  const distributor = await builder.create("distributor", "FeeDistributor", core.escrow, core.clamm, core.factory);
  await builder.note("feeVaultImplementation", childOf(distributor), "FeeVault");

  const addresses = { ...core, ...(optional as Record<OptionalName, string>), distributor };
  await wire(builder, addresses, plan);
  await furnish?.(builder, addresses);
  if (plan.handToTimelock) await handOver(builder, addresses);
  return addresses;
}

async function buildTrading(builder: Builder, plan: ProtocolPlan): Promise<Trading> {
  const clamm = await buildClamm(builder, plan);
  const factory = await buildBinFactory(builder);
  const wrappedNative = await (plan.wrappedNative
    ? builder.note("wrappedNative", plan.wrappedNative)
    : builder.create("wrappedNative", await wrapperFor(builder, plan)));
  const periphery = await buildPeriphery(builder, { factory, clamm, wrappedNative });
  return { clamm, factory, ...periphery, reader: await builder.create("reader", "BatchReader"), wrappedNative };
}

/** Wallets show a token by its own symbol, so it is WETH only where the coin is known to be ether. */
async function wrapperFor({ signer }: Builder, plan: ProtocolPlan): Promise<"WrappedNative" | "SandboxWrappedNative"> {
  const { chainId } = await providerOf(signer).getNetwork();
  return !plan.sandbox && chainOf(Number(chainId))?.coin === "ETH" ? "WrappedNative" : "SandboxWrappedNative";
}

async function buildEscrow(builder: Builder, plan: ProtocolPlan): Promise<Escrow> {
  const { newToken } = plan;
  const baseToken = await (plan.baseToken
    ? builder.note("baseToken", plan.baseToken)
    : builder.create("baseToken", "FixedSupplyToken", newToken.name, newToken.symbol, newToken.supply));
  const escrow = await builder.create("escrow", "VotingEscrow", baseToken, plan.escrow.name, plan.escrow.symbol);
  return { baseToken, escrow };
}

async function wire(builder: Builder, addresses: Addresses, plan: ProtocolPlan): Promise<void> {
  const { clamm, factory } = connectProtocol(addresses, builder.signer);
  const { distributor } = addresses;
  const addTier = (tier: FeeTier): string =>
    plan.untimed
      ? clamm.interface.encodeFunctionData("addUntimedFeeTier", [tier])
      : clamm.interface.encodeFunctionData("addFeeTier", [tier]);
  const steps = [
    ...STANDARD_FEE_TIERS.map(addTier),
    clamm.interface.encodeFunctionData("changeDefaultFeeReceiver", [distributor]),
  ];
  await builder.call("clamm.setUp", TIERS_GAS, () => clamm.multicall.populateTransaction(steps));
  await builder.call("factory.setReceiver", SETTING_GAS, () =>
    factory.setProtocolFeeReceiver.populateTransaction(distributor),
  );
  if (plan.binProtocolFee > 0n) {
    const thousandths = plan.binProtocolFee / BIN_SHARE_UNIT;
    await builder.call("factory.setShare", SETTING_GAS, () =>
      factory.setProtocolFeeRatio.populateTransaction(thousandths),
    );
  }
}

/** Last, because the signer can change nothing afterwards. For the same reason, the address comes from the chain. */
async function handOver(builder: Builder, addresses: Addresses): Promise<void> {
  const { clamm, factory, rewards, governor } = connectProtocol(addresses, builder.signer);
  const roles = { clamm: clamm.changeAdmin, factory: factory.transferOwnership, rewards: rewards.transferOwnership };
  for (const [name, transfer] of Object.entries(roles)) {
    await builder.call(`${name}.handOver`, SETTING_GAS, async () =>
      transfer.populateTransaction(await governor.timelock()),
    );
  }
}

function connectProtocol(addresses: Addresses, signer: Signer): Protocol & Incentives {
  return {
    ...(connectContracts(addresses, signer) as Required<Contracts>),
    ...connectIncentives(addresses, signer),
    wrappedNative: IERC20Metadata__factory.connect(addresses.wrappedNative, signer),
    baseToken: IERC20Metadata__factory.connect(addresses.baseToken, signer),
  };
}
