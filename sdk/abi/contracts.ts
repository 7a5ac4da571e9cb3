import { Contract, Interface, type BaseContract, type ContractRunner } from "ethers";
import { BatchReaderAbi } from "../../typechain-types/abis/BatchReader";
import { BinFactoryAbi } from "../../typechain-types/abis/BinFactory";
import { BinPositionsAbi } from "../../typechain-types/abis/BinPositions";
import { BinQuoterAbi } from "../../typechain-types/abis/BinQuoter";
import { EscrowGovernorAbi } from "../../typechain-types/abis/EscrowGovernor";
import { FeeDistributorAbi } from "../../typechain-types/abis/FeeDistributor";
import { IBinPoolAbi } from "../../typechain-types/abis/IBinPool";
import { IClammAbi } from "../../typechain-types/abis/IClamm";
import { RouterAbi } from "../../typechain-types/abis/Router";
import { TimelockControllerAbi } from "../../typechain-types/abis/TimelockController";
import { VotingEscrowAbi } from "../../typechain-types/abis/VotingEscrow";
import { WrappedNativeAbi } from "../../typechain-types/abis/WrappedNative";
import type {
  BatchReader,
  BinFactory,
  BinPool,
  BinPositions,
  BinQuoter,
  Clamm,
  EscrowGovernor,
  FeeDistributor,
  Incentives,
  Router,
  TimelockController,
  VotingEscrow,
  WrappedNative,
} from "./types";

const interfaces = new Map<string[], Interface>();

/** The factory's `create` that takes a fee for each direction. */
export const CREATE_POOL = "create(uint64,uint64,uint16,uint32,address,address,int32,uint8)";

/**
 * Wraps range pools that are already deployed.
 *
 * @example
 * const clamm = connectClamm(address, provider);
 * const tiers = await clamm.getFeeTiers();
 */
export function connectClamm(address: string, runner: ContractRunner): Clamm {
  return connector<Clamm>(IClammAbi)(address, runner);
}

/**
 * Wraps a bin pool that exists already.
 *
 * @example
 * const { activeTick } = await connectBinPool(address, provider).getState();
 */
export function connectBinPool(address: string, runner: ContractRunner): BinPool {
  return connector<BinPool>(IBinPoolAbi)(address, runner);
}

/** What every deployment has. */
const CORE_CONTRACTS = {
  clamm: connectClamm,
  factory: connector<BinFactory>(BinFactoryAbi),
  router: connector<Router>(RouterAbi),
  positions: connector<BinPositions>(BinPositionsAbi),
  quoter: connector<BinQuoter>(BinQuoterAbi),
  reader: connector<BatchReader>(BatchReaderAbi),
  wrappedNative: connector<WrappedNative>(WrappedNativeAbi),
  escrow: connector<VotingEscrow>(VotingEscrowAbi),
  distributor: connector<FeeDistributor>(FeeDistributorAbi),
};

/**
 * What a deployment may lack, because it is older or because its team chose so. Every new contract is optional.
 *
 * @public So that a test can add one, as a later release would.
 */
export const OPTIONAL_CONTRACTS = {
  governor: connector<EscrowGovernor>(EscrowGovernorAbi),
  timelock: connector<TimelockController>(TimelockControllerAbi),
};

/** These are optional too, but an exchange holds only their addresses. Their ABIs are in `incentives.ts`. */
const INCENTIVE_NAMES: IncentiveName[] = ["binFarms", "rewards"];

type Connectors = typeof CORE_CONTRACTS & typeof OPTIONAL_CONTRACTS;

export type CoreName = keyof typeof CORE_CONTRACTS;
export type IncentiveName = keyof Incentives;
export type OptionalName = keyof typeof OPTIONAL_CONTRACTS | IncentiveName;
export type ContractName = CoreName | OptionalName;

/** A value for each contract that a deployment has. */
export type ByContract<Value> = { [Name in keyof (Contracts & Partial<Incentives>)]: Value };

/** Those that an exchange wraps as it connects. */
export type Contracts = { [Name in keyof Present]: ReturnType<Connectors[Name]> };
type Present = Record<CoreName, true> & Partial<Record<keyof typeof OPTIONAL_CONTRACTS, true>>;

export const CORE_NAMES = Object.keys(CORE_CONTRACTS) as CoreName[];

export function optionalNames(): [OptionalName, ...OptionalName[]] {
  return [...Object.keys(OPTIONAL_CONTRACTS), ...INCENTIVE_NAMES] as [OptionalName, ...OptionalName[]];
}

export function contractNames(): ContractName[] {
  return [...CORE_NAMES, ...optionalNames()];
}

export function connectContract<Name extends keyof Contracts>(
  name: Name,
  address: string,
  runner: ContractRunner,
): Required<Contracts>[Name] {
  return { ...CORE_CONTRACTS, ...OPTIONAL_CONTRACTS }[name](address, runner) as Required<Contracts>[Name];
}

/** Wraps each of those contracts that has an address, and ignores any other name. */
export function connectContracts(addresses: ByContract<string>, runner: ContractRunner): Contracts {
  const names = Object.keys({ ...CORE_CONTRACTS, ...OPTIONAL_CONTRACTS }) as (keyof Contracts)[];
  const entries = names.flatMap((name) => {
    const address = addresses[name];
    return address === undefined ? [] : [[name, connectContract(name, address, runner)]];
  });
  return Object.fromEntries(entries) as Contracts;
}

/** An ABI is parsed when it is first needed, and only once. */
export function interfaceOf<Typed extends BaseContract>(abi: string[]): Typed["interface"] {
  const parsed = interfaces.get(abi) ?? new Interface(abi);
  interfaces.set(abi, parsed);
  return parsed;
}

export function connector<Typed extends BaseContract>(
  abi: string[],
): (address: string, runner: ContractRunner) => Typed {
  return (address, runner) => new Contract(address, interfaceOf(abi), runner) as BaseContract as Typed;
}
