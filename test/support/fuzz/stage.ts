import {
  id,
  Interface,
  JsonRpcSigner,
  MaxUint256,
  toQuantity,
  Wallet,
  ZeroAddress,
  type ContractFactory,
  type TransactionRequest,
} from "ethers";
import { deployProtocol, type Protocol } from "../../../sdk";
import { plainBuilder } from "../../../sdk/deploy/builder";
import { buildImplementation } from "../../../sdk/deploy/clamm";
import {
  BinClient__factory,
  PermitToken__factory,
  TestToken__factory,
  WrappedNative__factory,
} from "../../../typechain-types";
import { WEEK } from "../escrow/votes";
import type { Chain } from "./chain";
import { Remote } from "./remote";

export const COIN = ZeroAddress;
export const NAMES = ["alice", "bob", "carol", "dave"];

/** What each of five holders has of each token. The range pools do not support a supply of 2^128. */
export const FORTUNE = 2n ** 125n;

/** The protocol's share of fees at the start, in both kinds of pool: 10%. */
export const FIRST_SHARE = 10n ** 11n;
export const VOTES_NAME = "Votes";
export const GOVERNANCE = {
  votingDelay: 60,
  votingPeriod: 2 * WEEK,
  timelockDelay: 60,
  proposalThreshold: 1n,
  quorumPercent: 4,
};

const CONTRACTS = [
  "clamm",
  "factory",
  "router",
  "positions",
  "quoter",
  "escrow",
  "distributor",
  "governor",
  "timelock",
] as const;

/** Left to itself, Anvil would add a tip that its own cap of zero refuses. */
class FreeSigner extends JsonRpcSigner {
  override sendUncheckedTransaction(transaction: TransactionRequest) {
    return super.sendUncheckedTransaction({ ...transaction, gasPrice: 0 });
  }
}

/**
 * Deploys the whole protocol, with alice as its admin. Four users and a client of the bin pools get the coin and five
 * tokens, and the users approve every contract that takes payments.
 */
export async function deployStage(chain: Chain, upgradeable: boolean) {
  const wallets = NAMES.map((name) => new Wallet(id(name)));
  const users = wallets.map(({ address }) => address.toLowerCase());
  const fund = (account: string) => chain.request("anvil_setBalance", account, toQuantity(FORTUNE));
  await fund(users[0]);
  const admin = new FreeSigner(chain.provider, users[0]);

  async function deploy(name: string, factory: ContractFactory, ...args: unknown[]) {
    const contract = await (await factory.connect(admin).deploy(...args)).waitForDeployment();
    return new Remote(chain, name, String(contract.target), factory.interface as Interface);
  }
  const base = await deploy("BASE", new PermitToken__factory());
  const wrapped = await deploy("WETH", new WrappedNative__factory());
  const client = await deploy("client", new BinClient__factory());
  const decimals = new Map([COIN, wrapped.address, base.address].map((token) => [token, 18]));
  const tokens = new Map([wrapped, base].map((token) => [token.address, token]));
  for (const places of [0, 6, 24]) {
    const token = await deploy(`T${places}`, new TestToken__factory(), "T", places);
    tokens.set(token.address, token);
    decimals.set(token.address, places);
  }

  const protocol: Protocol = await deployProtocol(admin, {
    ...{ upgradeable, protocolFee: FIRST_SHARE, governance: GOVERNANCE, escrow: { name: VOTES_NAME } },
    ...{ baseToken: base.address, wrappedNative: wrapped.address },
  });
  const newCode = (await buildImplementation(plainBuilder(admin))).toLowerCase();
  const contracts = Object.fromEntries(
    CONTRACTS.map((name) => [name, new Remote(chain, name, String(protocol[name].target), protocol[name].interface)]),
  ) as Record<(typeof CONTRACTS)[number], Remote>;
  chain.readThrough(String(protocol.reader.target));

  const send = (from: string, to: Remote, method: string, args: unknown[], value = 0n) =>
    chain.send({ from, to: to.address, data: to.encode(method, args), value });
  for (const holder of [...users, client.address]) {
    await fund(holder);
    await send(holder, wrapped, "deposit", [], FORTUNE);
    await fund(holder);
    for (const token of tokens.values()) if (token !== wrapped) await send(holder, token, "mint", [holder, FORTUNE]);
  }
  const { clamm, router, positions, escrow } = contracts;
  for (const user of users) {
    for (const token of tokens.values()) {
      for (const spender of [clamm, router, positions, escrow])
        await send(user, token, "approve", [spender, MaxUint256]);
    }
  }

  const start = chain.now;
  return Object.freeze({
    ...contracts,
    chain,
    upgradeable,
    start,
    wallets,
    users,
    client,
    base,
    wrapped,
    tokens,
    decimals,
    newCode,
  });
}

export type Stage = Awaited<ReturnType<typeof deployStage>>;
