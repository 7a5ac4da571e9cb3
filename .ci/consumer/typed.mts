import { Wallet } from "ethers";
import { connectNode, connectRecord } from "tickwork";
import { deployProtocol } from "tickwork/deploy";

export async function tiers(key: string, record: string): Promise<bigint[]> {
  const signer = new Wallet(key, await connectNode("http://127.0.0.1:8545"));
  await connectRecord(signer, record);
  // @ts-expect-error A share is a bigint, so this compiles only if the types are really there.
  const { clamm } = await deployProtocol(signer, { protocolFee: 0.1 });
  return (await clamm.getFeeTiers()).map(({ fee }) => fee);
}
