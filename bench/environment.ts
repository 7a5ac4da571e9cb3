import type { HardhatEthersSigner } from "@nomicfoundation/hardhat-ethers/signers";
import { MaxUint256, ZeroAddress, type AddressLike } from "ethers";
import { ethers } from "hardhat";
import type { TestToken, WrappedNative } from "../typechain-types";

export type Account = HardhatEthersSigner;

export const NATIVE = ZeroAddress;
export const E18 = 10n ** 18n;

/** The accounts and tokens that every venue shares. */
export interface Environment {
  admin: Account;
  /** Holds the positions that a row starts from. */
  provider: Account;
  /** Sends the measured transaction. */
  user: Account;
  /** In ascending order, and all above `wrapped`, so that the coin is token X in every venue. */
  tokens: [string, string, string, string];
  wrapped: string;
  /** Has 6 decimals where the others have 18, and is above the first of `tokens`. */
  dollar: string;
  approve(spender: AddressLike): Promise<void>;
  /** The user's balance of the coin, of each of `tokens`, and of the dollar. */
  balances(): Promise<bigint[]>;
}

export async function createEnvironment(): Promise<Environment> {
  const [admin, provider, user] = (await ethers.getSigners()) as [Account, Account, Account];
  const wrapped = await ethers.deployContract("WrappedNative");
  const rank = ({ target }: TestToken | WrappedNative): bigint => BigInt(String(target));

  async function deployAbove(floor: TestToken | WrappedNative, decimals: number): Promise<TestToken> {
    const token = await ethers.deployContract("TestToken", ["TEST", decimals]);
    return rank(token) > rank(floor) ? token : deployAbove(floor, decimals);
  }

  const tokens: TestToken[] = [];
  while (tokens.length < 4) tokens.push(await deployAbove(wrapped, 18));
  tokens.sort((a, b) => (rank(a) < rank(b) ? -1 : 1));
  const dollar = await deployAbove(tokens[0] ?? wrapped, 6);
  const mintable = [...tokens, dollar];

  for (const account of [provider, user]) {
    await wrapped.connect(account).deposit({ value: 2_000n * E18 });
    for (const token of mintable) await token.mint(account, 10n ** 12n * E18);
  }
  return {
    admin,
    provider,
    user,
    tokens: tokens.map((token) => String(token.target)) as Environment["tokens"],
    wrapped: String(wrapped.target),
    dollar: String(dollar.target),
    async approve(spender) {
      for (const token of [wrapped, ...mintable]) {
        for (const account of [provider, user]) await token.connect(account).approve(spender, MaxUint256);
      }
    },
    balances: () => Promise.all([ethers.provider.getBalance(user), ...mintable.map((token) => token.balanceOf(user))]),
  };
}
