// The set-up that the examples and the demo share. On a real chain, give connectExchange the deployment's addresses.
import { ethers } from "hardhat";
import type { Signer } from "ethers";
import { connectExchange, deployProtocol, parseAmount, type Protocol, type SignerExchange } from "../sdk";

export interface Sandbox {
  protocol: Protocol;
  alice: SignerExchange;
  bob: SignerExchange;
}

const TEN_PERCENT = 10n ** 11n;

/**
 * Deploys Tickwork without any pools, governed by lockers who share 10% of fees. Beside their ETH, Alice and Bob each
 * get 10,000 TICK to lock, and a million of each test token.
 *
 * @param testTokens The decimals of each, by its symbol.
 */
export async function openSandbox(testTokens: Record<string, number> = { USDC: 6 }): Promise<Sandbox> {
  const [deployer, alice, bob] = (await ethers.getSigners()) as Signer[] as [Signer, Signer, Signer];
  const protocol = await deployProtocol(deployer, { protocolFee: TEN_PERCENT, handToTimelock: true });
  for (const user of [alice, bob]) await protocol.baseToken.transfer(user, parseAmount("10000", 18));

  const tokens = [protocol.baseToken];
  for (const [symbol, decimals] of Object.entries(testTokens)) {
    const token = await ethers.deployContract("TestToken", [symbol, decimals]);
    for (const user of [alice, bob]) await token.mint(user, parseAmount("1000000", decimals));
    tokens.push(token);
  }

  const connect = (user: Signer): Promise<SignerExchange> => connectExchange(user, protocol, { tokens });
  return { protocol, alice: await connect(alice), bob: await connect(bob) };
}
