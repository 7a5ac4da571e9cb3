import type { Signer } from "ethers";
import type { ClammModulesStruct } from "../../typechain-types/contracts/clamm/Clamm";
import { ClammUpgradeable__factory } from "../../typechain-types/factories/contracts/clamm/ClammUpgradeable__factory";
import { connectClamm } from "../abi/contracts";
import type { Clamm } from "../abi/types";
import { flag, group, parseOptions } from "../values/options";
import { plainBuilder, type Builder } from "./builder";
import { share } from "./options";

export interface DeployClammOptions {
  /** The protocol's share of swap fees, from 0 to 10^12 (100%). */
  protocolFee: bigint;
  /** Deploy behind an ERC-1967 proxy, whose admin can replace the code. The default is immutable. */
  upgradeable?: boolean;
}

/** The contract checks the share too, but only after the modules have been paid for. */
const OPTIONS = group({ protocolFee: share, upgradeable: flag });

/**
 * Deploys the range pools, with the signer as admin and no fee tiers yet. Sends twelve transactions, or thirteen if
 * upgradeable, and waits for each.
 *
 * @example
 * const clamm = await deployClamm(signer, { protocolFee: 10n ** 11n }); // the protocol takes 10% of fees
 * await clamm.addFeeTier({ fee: 3n * 10n ** 9n, tickSpacing: 30 }); // 0.3%
 */
export async function deployClamm(signer: Signer, options: DeployClammOptions): Promise<Clamm> {
  return connectClamm(await buildClamm(plainBuilder(signer), parseOptions(OPTIONS, options)), signer);
}

export async function buildClamm(builder: Builder, { protocolFee, upgradeable }: DeployClammOptions): Promise<string> {
  if (!upgradeable) return builder.create("clamm", "Clamm", await buildModules(builder), protocolFee);

  const implementation = await buildImplementation(builder);
  const admin = await builder.signer.getAddress();
  const initialize = ClammUpgradeable__factory.createInterface().encodeFunctionData("initialize", [admin, protocolFee]);
  return builder.create("clamm", "ClammProxy", implementation, initialize);
}

/** The code behind a proxy. */
export async function buildImplementation(builder: Builder): Promise<string> {
  return builder.create("clammImplementation", "ClammUpgradeable", await buildModules(builder));
}

async function buildModules(builder: Builder): Promise<ClammModulesStruct> {
  return {
    positions: await builder.create("positionsModule", "PositionsModule"),
    admin: await builder.create("adminModule", "AdminModule"),
    views: await buildDirectory(builder),
  };
}

async function buildDirectory(builder: Builder): Promise<string> {
  const views = await builder.create("viewsModule", "ViewsModule");
  const crossings = await builder.create("crossingsModule", "CrossingsModule");
  const nfts = await builder.create("nftModule", "NftModule");
  const orders = await builder.create("ordersModule", "OrdersModule");
  const art = await builder.create("rangePositionArt", "RangePositionArt");
  const registry = await builder.create("registryModule", "RegistryModule", art);
  const extras = await builder.create("extrasModule", "ExtrasModule");
  const meter = await builder.create("meterModule", "MeterModule");
  return builder.create("moduleDirectory", "ModuleDirectory", views, crossings, nfts, orders, registry, extras, meter);
}
