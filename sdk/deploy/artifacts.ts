import type { ContractFactory } from "ethers";
import { TimelockController__factory } from "../../typechain-types/factories/@openzeppelin/contracts/governance/TimelockController__factory";
import { BinPool__factory } from "../../typechain-types/factories/contracts/bins/BinPool__factory";
import { StagedBinFactory__factory } from "../../typechain-types/factories/contracts/bins/StagedBinFactory__factory";
import { ClammProxy__factory } from "../../typechain-types/factories/contracts/clamm/ClammProxy__factory";
import { ClammUpgradeable__factory } from "../../typechain-types/factories/contracts/clamm/ClammUpgradeable__factory";
import { Clamm__factory } from "../../typechain-types/factories/contracts/clamm/Clamm__factory";
import { ModuleDirectory__factory } from "../../typechain-types/factories/contracts/clamm/ModuleDirectory__factory";
import { AdminModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/AdminModule__factory";
import { CrossingsModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/CrossingsModule__factory";
import { ExtrasModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/ExtrasModule__factory";
import { MeterModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/MeterModule__factory";
import { NftModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/NftModule__factory";
import { OrdersModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/OrdersModule__factory";
import { PositionsModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/PositionsModule__factory";
import { RegistryModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/RegistryModule__factory";
import { ViewsModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/ViewsModule__factory";
import { CustomFloorGovernor__factory } from "../../typechain-types/factories/contracts/escrow/CustomFloorGovernor__factory";
import { EscrowGovernor__factory } from "../../typechain-types/factories/contracts/escrow/EscrowGovernor__factory";
import { FeeDistributor__factory } from "../../typechain-types/factories/contracts/escrow/FeeDistributor__factory";
import { FixedSupplyToken__factory } from "../../typechain-types/factories/contracts/escrow/FixedSupplyToken__factory";
import { VotingEscrow__factory } from "../../typechain-types/factories/contracts/escrow/VotingEscrow__factory";
import { FeeVault__factory } from "../../typechain-types/factories/contracts/escrow/fees/FeeVault__factory";
import { RangePositionArt__factory } from "../../typechain-types/factories/contracts/extensions/RangePositionArt__factory";
import { BinFarms__factory } from "../../typechain-types/factories/contracts/incentives/BinFarms__factory";
import { Rewards__factory } from "../../typechain-types/factories/contracts/incentives/Rewards__factory";
import { SandboxWrappedNative__factory } from "../../typechain-types/factories/contracts/mocks/SandboxWrappedNative__factory";
import { TestToken__factory } from "../../typechain-types/factories/contracts/mocks/TestToken__factory";
import { BatchReader__factory } from "../../typechain-types/factories/contracts/periphery/BatchReader__factory";
import { BinPositionArt__factory } from "../../typechain-types/factories/contracts/periphery/BinPositionArt__factory";
import { BinPositions__factory } from "../../typechain-types/factories/contracts/periphery/BinPositions__factory";
import { BinQuoter__factory } from "../../typechain-types/factories/contracts/periphery/BinQuoter__factory";
import { Router__factory } from "../../typechain-types/factories/contracts/periphery/Router__factory";
import { WrappedNative__factory } from "../../typechain-types/factories/contracts/periphery/WrappedNative__factory";

/** Every contract that a deployment can hold, with the folder of its source. */
const ARTIFACTS = {
  TimelockController: [TimelockController__factory, "@openzeppelin/contracts/governance"],
  BinPool: [BinPool__factory, "contracts/bins"],
  StagedBinFactory: [StagedBinFactory__factory, "contracts/bins"],
  Clamm: [Clamm__factory, "contracts/clamm"],
  ClammProxy: [ClammProxy__factory, "contracts/clamm"],
  ClammUpgradeable: [ClammUpgradeable__factory, "contracts/clamm"],
  ModuleDirectory: [ModuleDirectory__factory, "contracts/clamm"],
  AdminModule: [AdminModule__factory, "contracts/clamm/modules"],
  CrossingsModule: [CrossingsModule__factory, "contracts/clamm/modules"],
  ExtrasModule: [ExtrasModule__factory, "contracts/clamm/modules"],
  MeterModule: [MeterModule__factory, "contracts/clamm/modules"],
  NftModule: [NftModule__factory, "contracts/clamm/modules"],
  OrdersModule: [OrdersModule__factory, "contracts/clamm/modules"],
  PositionsModule: [PositionsModule__factory, "contracts/clamm/modules"],
  RegistryModule: [RegistryModule__factory, "contracts/clamm/modules"],
  ViewsModule: [ViewsModule__factory, "contracts/clamm/modules"],
  CustomFloorGovernor: [CustomFloorGovernor__factory, "contracts/escrow"],
  EscrowGovernor: [EscrowGovernor__factory, "contracts/escrow"],
  FeeDistributor: [FeeDistributor__factory, "contracts/escrow"],
  FixedSupplyToken: [FixedSupplyToken__factory, "contracts/escrow"],
  VotingEscrow: [VotingEscrow__factory, "contracts/escrow"],
  FeeVault: [FeeVault__factory, "contracts/escrow/fees"],
  RangePositionArt: [RangePositionArt__factory, "contracts/extensions"],
  BinFarms: [BinFarms__factory, "contracts/incentives"],
  Rewards: [Rewards__factory, "contracts/incentives"],
  SandboxWrappedNative: [SandboxWrappedNative__factory, "contracts/mocks"],
  TestToken: [TestToken__factory, "contracts/mocks"],
  BatchReader: [BatchReader__factory, "contracts/periphery"],
  BinPositionArt: [BinPositionArt__factory, "contracts/periphery"],
  BinPositions: [BinPositions__factory, "contracts/periphery"],
  BinQuoter: [BinQuoter__factory, "contracts/periphery"],
  Router: [Router__factory, "contracts/periphery"],
  WrappedNative: [WrappedNative__factory, "contracts/periphery"],
} as const;

export type Artifact = keyof typeof ARTIFACTS;

export type ConstructorArgs<Name extends Artifact> = Parameters<
  InstanceType<(typeof ARTIFACTS)[Name][0]>["getDeployTransaction"]
>;

/** The data of the transaction that creates a contract. */
export async function creationCode(artifact: Artifact, args: unknown[]): Promise<string> {
  const factory: ContractFactory = new ARTIFACTS[artifact][0]();
  return (await factory.getDeployTransaction(...args)).data;
}

/** Its fully qualified name, as `hardhat verify --contract` takes it. */
export function sourceOf(artifact: Artifact): string {
  return `${ARTIFACTS[artifact][1]}/${artifact}.sol:${artifact}`;
}
