import { formatUnits, MaxUint256, parseUnits, type AddressLike, type Signer } from "ethers";
import { ethers } from "hardhat";
import type { TestToken } from "../../typechain-types";

/** A test token, with what it takes to read and write its amounts as people do. */
export interface Token {
  contract: TestToken;
  address: string;
  symbol: string;
  decimals: number;
}

const SHOWN_DIGITS = 7;

/** Deploys a token, and gives each holder a million of it, all approved for each spender. */
export async function deployToken(
  symbol: string,
  decimals: number,
  holders: Signer[],
  spenders: AddressLike[],
): Promise<Token> {
  const contract = await ethers.deployContract("TestToken", [symbol, decimals]);
  for (const holder of holders) {
    await contract.mint(holder, parseUnits("1000000", decimals));
    for (const spender of spenders) await contract.connect(holder).approve(spender, MaxUint256);
  }
  return { contract, address: await contract.getAddress(), symbol, decimals };
}

export function amountOf(text: string, { decimals }: Token): bigint {
  return parseUnits(text, decimals);
}

/** For example "2,991.025 USDC". */
export function showAmount(amount: bigint, { decimals, symbol }: Pick<Token, "decimals" | "symbol">): string {
  return `${Number(formatUnits(amount, decimals)).toLocaleString("en-US", { maximumSignificantDigits: SHOWN_DIGITS })} ${symbol}`;
}
