import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import { MaxUint256, ZeroAddress, type AddressLike } from "ethers";
import { ethers } from "hardhat";
import type { TestToken, WrappedNative } from "../typechain-types";

export type Account = HardhatEthersSigner;

export const NATIVE = ZeroAddress;
export const E18 = 10n ** 18n;

/** The accounts and tokens that every venue shares. */
export interface World {
  admin: Account;
  /** Holds the positions that a row starts from. */
  provider: Account;
  /** Sends the measured transaction. */
  user: Account;
  /** In ascending order, and all above `wrapped`, so that the coin is token X in every venue. */
  tokens: [string, string, string, string];
  wrapped: string;
  approve(spender: AddressLike): Promise<void>;
  /** The user's balance of the coin and of each token. */
  balances(): Promise<bigint[]>;
}

export async function createWorld(): Promise<World> {
  const [admin, provider, user] = (await ethers.getSigners()) as [Account, Account, Account];
  const wrapped = await ethers.deployContract("WrappedNative");
  const rank = ({ target }: TestToken | WrappedNative): bigint => BigInt(String(target));

  const tokens: TestToken[] = [];
  while (tokens.length < 4) {
    const token = await ethers.deployContract("TestToken", ["TEST", 18]);
    if (rank(token) > rank(wrapped)) tokens.push(token);
  }
  tokens.sort((a, b) => (rank(a) < rank(b) ? -1 : 1));

  for (const account of [provider, user]) {
    await wrapped.connect(account).deposit({ value: 2_000n * E18 });
    for (const token of tokens) await token.mint(account, 10n ** 12n * E18);
  }
  return {
    admin,
    provider,
    user,
    tokens: tokens.map((token) => String(token.target)) as World["tokens"],
    wrapped: String(wrapped.target),
    async approve(spender) {
      for (const token of [wrapped, ...tokens]) {
        for (const account of [provider, user]) await token.connect(account).approve(spender, MaxUint256);
      }
    },
    balances: () => Promise.all([ethers.provider.getBalance(user), ...tokens.map((token) => token.balanceOf(user))]),
  };
}
