import type { Signer } from "ethers";
import {
  connectExchange,
  deployProtocol,
  parseAmount,
  protocolFeeOf,
  type Protocol,
  type SignerExchange,
} from "../../sdk";
import { TestToken__factory } from "../../typechain-types";
import { mined } from "../embedded/mined";

export interface DemoSetup {
  protocol: Protocol;
  alice: SignerExchange;
  bob: SignerExchange;
}

/**
 * Deploys Tickwork without any pools, governed by lockers who share 10% of fees. Beside their ETH, Alice and Bob each
 * get 10,000 TICK to lock, and a million of each test token.
 *
 * @param signers The deployer, Alice and Bob.
 * @param testTokens The decimals of each, by its symbol.
 */
export async function setUpDemo(signers: Signer[], testTokens: Record<string, number>): Promise<DemoSetup> {
  const [deployer, alice, bob] = signers as [Signer, Signer, Signer];
  const protocol = await deployProtocol(deployer, { protocolFee: protocolFeeOf("10%"), handToTimelock: true });
  for (const user of [alice, bob]) await mined(protocol.baseToken.transfer(user, parseAmount("10000", 18)));

  const tokens = [protocol.baseToken];
  for (const [symbol, decimals] of Object.entries(testTokens)) {
    const token = await (await new TestToken__factory(deployer).deploy(symbol, decimals)).waitForDeployment();
    for (const user of [alice, bob]) await mined(token.mint(user, parseAmount("1000000", decimals)));
    tokens.push(token);
  }

  const connect = (user: Signer): Promise<SignerExchange> => connectExchange(user, protocol, { tokens });
  return { protocol, alice: await connect(alice), bob: await connect(bob) };
}
