import { setTimeout } from "node:timers/promises";
import {
  getCreateAddress,
  id,
  JsonRpcSigner,
  MaxUint256,
  toQuantity,
  Wallet,
  ZeroAddress,
  type BaseContract,
  type TransactionRequest,
} from "ethers";
import { deployProtocol, parseRecord } from "../../sdk";
import { plainBuilder } from "../../sdk/deploy/builder";
import { buildImplementation } from "../../sdk/deploy/clamm";
import { WEEK } from "../../test/support/escrow/votes";
import {
  AdminModule__factory,
  AwkwardHook__factory,
  BinClient__factory,
  BinFactory__factory,
  BinFarms__factory,
  BinPositions__factory,
  BinQuoter__factory,
  ClammUpgradeable__factory,
  EscrowGovernor__factory,
  FeeDistributor__factory,
  FickleHook__factory,
  IClamm__factory,
  IERC20__factory,
  PermitToken__factory,
  PositionsModule__factory,
  Rewards__factory,
  Router__factory,
  SmartAccount__factory,
  TestToken__factory,
  TimelockController__factory,
  ViewsModule__factory,
  VotingEscrow__factory,
  WrappedNative__factory,
} from "../../typechain-types";
import { readFixture } from "../compat/releases/fixtures";
import type { Abi } from "./abi";
import type { Chain } from "./chain";
import { calldataOf, Contract, type FunctionCall } from "./contract";
import { defined } from "./lists";

export const NATIVE = ZeroAddress;
export const USER_NAMES = ["alice", "bob", "carol", "dave"];

/** The protocol's share of fees at the start, in both kinds of pool: 10%. */
export const INITIAL_PROTOCOL_FEE = 10n ** 11n;
export const VOTES_NAME = "Votes";
export const GOVERNANCE = {
  votingDelay: 60,
  votingPeriod: 2 * WEEK,
  timelockDelay: 60,
  proposalThreshold: 1n,
  quorumPercent: 4,
  /** Within the range of the lockups' sizes, so that all votes are sometimes more and sometimes fewer. */
  quorumFloor: 10n ** 20n,
};

export interface TokenSettings {
  /** Of each plain token, in the order of their addresses. The coin, its wrapper and the base token have 18. */
  decimals: readonly number[];
  /** What each of five holders has of each token. */
  initialBalance: bigint;
}

/** The range pools do not support a supply of 2^128. */
export const DEFAULT_TOKENS: TokenSettings = { decimals: [24, 6, 0], initialBalance: 2n ** 125n };

export type ContractOf<Factory extends { abi: Abi }> = Contract<Factory["abi"]>;

export interface Deployment {
  chain: Chain;
  /** The time of the deployment. */
  start: number;
  upgradeable: boolean;
  clamm: ContractOf<typeof IClamm__factory>;
  factory: ContractOf<typeof BinFactory__factory>;
  router: ContractOf<typeof Router__factory>;
  positions: ContractOf<typeof BinPositions__factory>;
  quoter: ContractOf<typeof BinQuoter__factory>;
  escrow: ContractOf<typeof VotingEscrow__factory>;
  distributor: ContractOf<typeof FeeDistributor__factory>;
  governor: ContractOf<typeof EscrowGovernor__factory>;
  timelock: ContractOf<typeof TimelockController__factory>;
  rewards: ContractOf<typeof Rewards__factory>;
  binFarms: ContractOf<typeof BinFarms__factory>;
  /** Answers the bin pools' callbacks. */
  client: ContractOf<typeof BinClient__factory>;
  awkwardHook: ContractOf<typeof AwkwardHook__factory>;
  fickleHook: ContractOf<typeof FickleHook__factory>;
  base: ContractOf<typeof PermitToken__factory>;
  wrapped: ContractOf<typeof WrappedNative__factory>;
  /** Every token but the coin, by its address. */
  tokens: ReadonlyMap<string, ContractOf<typeof IERC20__factory>>;
  /** Of every token, by its address. The coin is the first, and its wrapped form the second. */
  decimals: ReadonlyMap<string, number>;
  initialBalance: bigint;
  /** An implementation that the range pools can be upgraded to. */
  newCode: string;
  /** Today's implementation without the directory of modules, which lacks all that the directory brings. */
  bareCode: string;
  /** The first release's implementation, which would misread today's storage. */
  oldCode: string;
  /** The first user. */
  deployer: string;
  users: readonly string[];
  wallets: readonly Wallet[];
  /** The last two users, whose addresses have code, so that they can be called back and act in one transaction. */
  accounts: readonly ContractOf<typeof SmartAccount__factory>[];
}

/** Left to itself, Anvil would add a tip that its own cap of zero refuses. */
export class FreeSigner extends JsonRpcSigner {
  override async sendUncheckedTransaction(transaction: TransactionRequest): Promise<string> {
    const hash = await super.sendUncheckedTransaction({ ...transaction, gasPrice: 0 });
    // If ethers finds no receipt it waits for a new block, and for ever if Anvil mines before it has subscribed.
    while (!(await this.provider.getTransactionReceipt(hash))) await setTimeout(10);
    return hash;
  }
}

async function addressOf(deploying: Promise<BaseContract>): Promise<string> {
  return String((await (await deploying).waitForDeployment()).target).toLowerCase();
}

/**
 * Returns each token's decimals by its address, in the order of deployment. Every other address ends in a zero byte, as
 * the coin's does, because a packed path tells tokens apart by that byte first.
 */
async function deployPlainTokens(
  chain: Chain,
  signer: JsonRpcSigner,
  decimals: readonly number[],
): Promise<Map<string, number>> {
  const nonces = new Map<string, number>();
  for (let nonce = await signer.getNonce(); nonces.size < decimals.length; nonce++) {
    const address = getCreateAddress({ from: signer.address, nonce }).toLowerCase();
    if (nonces.size % 2 === 1 || address.endsWith("00")) nonces.set(address, nonce);
  }
  const deployed = new Map<string, number>();
  for (const [address, nonce] of nonces) {
    await chain.request("anvil_setNonce", signer.address, toQuantity(nonce));
    const places = defined(decimals[[...nonces.keys()].sort().indexOf(address)]);
    deployed.set(await addressOf(new TestToken__factory(signer).deploy("T", places)), places);
  }
  return deployed;
}

async function deployBareCode(signer: JsonRpcSigner): Promise<string> {
  const modules = {
    positions: await addressOf(new PositionsModule__factory(signer).deploy()),
    admin: await addressOf(new AdminModule__factory(signer).deploy()),
    views: await addressOf(new ViewsModule__factory(signer).deploy()),
  };
  return addressOf(new ClammUpgradeable__factory(signer).deploy(modules));
}

/** Replays the first release's own transactions, as far as the one that created its implementation. */
async function deployOldCode(chain: Chain): Promise<string> {
  const { blocks, record } = readFixture("0.1.0");
  const { address } = defined(parseRecord(record).contracts.clammImplementation);
  for (const { transaction } of blocks) {
    await chain.request("eth_sendRawTransactionSync", transaction);
    if ((await chain.request("eth_getCode", address, "latest")) !== "0x") break;
  }
  return address.toLowerCase();
}

async function giveCode(chain: Chain, signer: JsonRpcSigner, users: string[]): Promise<Deployment["accounts"]> {
  const code = await chain.request(
    "eth_getCode",
    await addressOf(new SmartAccount__factory(signer).deploy()),
    "latest",
  );
  for (const user of users) await chain.request("anvil_setCode", user, code);
  return users.map((user) => new Contract(chain, "account", user, SmartAccount__factory.abi));
}

function setBalance(chain: Chain, account: string, balance: bigint): Promise<unknown> {
  return chain.request("anvil_setBalance", account, toQuantity(balance));
}

/** The users and the client get the coin and every token, and the users approve every contract that takes payments. */
async function fund(deployment: Deployment): Promise<void> {
  const { chain, users, client, wrapped, tokens, initialBalance } = deployment;
  const { clamm, router, positions, escrow, rewards, binFarms } = deployment;
  const send = (from: string, call: FunctionCall, value = 0n): Promise<unknown> =>
    chain.send({ from, to: call.to.address, data: calldataOf(call), value });

  const mintable = [...tokens.values()]
    .filter(({ address }) => address !== wrapped.address)
    .map(({ name, address }) => new Contract(chain, name, address, TestToken__factory.abi));
  for (const holder of [...users, client.address]) {
    await setBalance(chain, holder, initialBalance);
    await send(holder, wrapped.prepare("deposit"), initialBalance);
    await setBalance(chain, holder, initialBalance);
    for (const token of mintable) await send(holder, token.prepare("mint", holder, initialBalance));
  }
  for (const user of users) {
    for (const token of tokens.values()) {
      for (const spender of [clamm, router, positions, escrow, rewards, binFarms])
        await send(user, token.prepare("approve", spender, MaxUint256));
    }
  }
}

/** Deploys the whole protocol, with alice as its admin, and funds four users and a client of the bin pools. */
export async function deploy(chain: Chain, upgradeable: boolean, settings: TokenSettings): Promise<Deployment> {
  const wallets = USER_NAMES.map((name) => new Wallet(id(name)));
  const users = wallets.map(({ address }) => address.toLowerCase());
  const deployer = defined(users[0]);
  await setBalance(chain, deployer, settings.initialBalance);
  const signer = new FreeSigner(chain.provider, deployer);

  const base = await addressOf(new PermitToken__factory(signer).deploy());
  const wrapped = await addressOf(new WrappedNative__factory(signer).deploy());
  const client = await addressOf(new BinClient__factory(signer).deploy());
  const accounts = await giveCode(chain, signer, users.slice(-2));
  const plainTokens = await deployPlainTokens(chain, signer, settings.decimals);
  const tokenNames = new Map([
    [wrapped, "WETH"],
    [base, "BASE"],
    ...[...plainTokens].map(([address, places]) => [address, `T${places}`] as const),
  ]);

  const protocol = await deployProtocol(signer, {
    ...{ upgradeable, protocolFee: INITIAL_PROTOCOL_FEE, governance: GOVERNANCE, escrow: { name: VOTES_NAME } },
    // The base token is minted afterwards, so the floor looks out of reach.
    ...{ baseToken: base, wrappedNative: wrapped, onWarning: () => undefined },
  });
  const newCode = (await buildImplementation(plainBuilder(signer))).toLowerCase();
  const bareCode = await deployBareCode(signer);
  const oldCode = await deployOldCode(chain);
  chain.readThrough(String(protocol.reader.target));

  function connect<A extends Abi>(
    name: string,
    deployed: Pick<BaseContract, "target"> | undefined,
    abi: A,
  ): Contract<A> {
    return new Contract(chain, name, String(defined(deployed).target), abi);
  }
  // Undoing a prediction enters nothing that is frozen.
  const deployment: Deployment = Object.freeze({
    ...{ chain, start: chain.now, upgradeable, newCode, bareCode, oldCode, deployer, users, wallets, accounts },
    clamm: connect("clamm", protocol.clamm, IClamm__factory.abi),
    factory: connect("factory", protocol.factory, BinFactory__factory.abi),
    router: connect("router", protocol.router, Router__factory.abi),
    positions: connect("positions", protocol.positions, BinPositions__factory.abi),
    quoter: connect("quoter", protocol.quoter, BinQuoter__factory.abi),
    escrow: connect("escrow", protocol.escrow, VotingEscrow__factory.abi),
    distributor: connect("distributor", protocol.distributor, FeeDistributor__factory.abi),
    governor: connect("governor", protocol.governor, EscrowGovernor__factory.abi),
    timelock: connect("timelock", protocol.timelock, TimelockController__factory.abi),
    rewards: connect("rewards", protocol.rewards, Rewards__factory.abi),
    binFarms: connect("binFarms", protocol.binFarms, BinFarms__factory.abi),
    client: new Contract(chain, "client", client, BinClient__factory.abi),
    awkwardHook: connect("awkwardHook", await new AwkwardHook__factory(signer).deploy(), AwkwardHook__factory.abi),
    fickleHook: connect("fickleHook", await new FickleHook__factory(signer).deploy(), FickleHook__factory.abi),
    base: new Contract(chain, "BASE", base, PermitToken__factory.abi),
    wrapped: new Contract(chain, "WETH", wrapped, WrappedNative__factory.abi),
    tokens: new Map(
      [...tokenNames].map(([address, name]) => [address, new Contract(chain, name, address, IERC20__factory.abi)]),
    ),
    decimals: new Map([[NATIVE, 18], [wrapped, 18], [base, 18], ...plainTokens]),
    initialBalance: settings.initialBalance,
  });
  await fund(deployment);
  return deployment;
}
