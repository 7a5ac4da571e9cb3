import type { ContractTransactionResponse, Signer, TransactionReceipt } from "ethers";
import {
  connectExchange,
  deployProtocol,
  parseAmount,
  protocolFeeOf,
  type Protocol,
  type SignerExchange,
} from "../../sdk";
import { plainBuilder } from "../../sdk/deploy/builder";
import { TestToken__factory } from "../../typechain-types/factories/contracts/mocks/TestToken__factory";

export interface Stage {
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
export async function setStage(signers: Signer[], testTokens: Record<string, number>): Promise<Stage> {
  const [deployer, alice, bob] = signers as [Signer, Signer, Signer];
  const protocol = await deployProtocol(deployer, { protocolFee: protocolFeeOf("10%"), handToTimelock: true });
  for (const user of [alice, bob]) await mined(protocol.baseToken.transfer(user, parseAmount("10000", 18)));

  const tokens = [protocol.baseToken];
  for (const [symbol, decimals] of Object.entries(testTokens)) {
    const address = await plainBuilder(deployer).create(symbol, "TestToken", symbol, decimals);
    const token = TestToken__factory.connect(address, deployer);
    for (const user of [alice, bob]) await mined(token.mint(user, parseAmount("1000000", decimals)));
    tokens.push(token);
  }

  const connect = (user: Signer): Promise<SignerExchange> => connectExchange(user, protocol, { tokens });
  return { protocol, alice: await connect(alice), bob: await connect(bob) };
}

export async function mined(sent: Promise<ContractTransactionResponse>): Promise<TransactionReceipt> {
  const receipt = await (await sent).wait();
  if (!receipt) throw new Error("A transaction of the tour was not mined.");
  return receipt;
}
