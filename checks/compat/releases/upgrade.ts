import { dataSlice, getAddress, id } from "ethers";
import * as sdk from "../../../sdk";
import { ClammUpgradeable__factory } from "../../../typechain-types/factories/contracts/clamm/ClammUpgradeable__factory";
import type { Chain } from "./chain";
import { differences } from "./results";

/** Upgrades the range pools of a record, and gives the record afterwards. */
export type Upgrade = (chain: Chain, record: string) => Promise<sdk.DeploymentRecord>;

/** Where ERC-1967 keeps the address of a proxy's code. */
export const IMPLEMENTATION_SLOT = BigInt(id("eip1967.proxy.implementation")) - 1n;

/** Every upgrade warns that it cannot be undone. */
const QUIETLY = { onWarning: (): void => undefined };

/** As `tickwork admin upgrade` does it. */
export const upgradeByJob: Upgrade = async ({ admin }, record) =>
  (await sdk.prepareUpgrade(admin, { record, save: () => undefined, ...QUIETLY })).send();

/** As `tickwork admin upgrade --implementation` does it, with the code of another deployment. */
export const upgradeByAction: Upgrade = async (chain, record) => {
  const other = await sdk.deployClamm(chain.admin, { protocolFee: 0n, upgradeable: true });
  const implementation = await implementationOf(chain, await other.getAddress());
  await sdk.upgradeRangePools(await sdk.connectRecord(chain.admin, record, QUIETLY), { implementation });
  return sdk.parseRecord(record);
};

/**
 * Upgrades, and throws unless the proxy then runs code that this build has just deployed, and the record has lost
 * nothing. The old code may equal the new, so only where the code came from shows that the upgrade took place.
 */
export async function checkUpgrade(chain: Chain, record: string, upgrade: Upgrade): Promise<sdk.DeploymentRecord> {
  const { contracts, transactions, tokens } = JSON.parse(record) as sdk.DeploymentRecord;
  const lastBlock = await chain.provider.getBlockNumber();
  const upgraded = await upgrade(chain, record);

  const implementation = await implementationOf(chain, String(contracts.clamm?.address));
  const creation = await creationCodeOf(chain, implementation, lastBlock);
  if (!creation?.startsWith(ClammUpgradeable__factory.bytecode)) {
    throw new Error(`The proxy runs the code at ${implementation}, which is not a new ClammUpgradeable of this build.`);
  }
  for (const [name, { address }] of Object.entries(contracts).filter(([each]) => each.endsWith("Module"))) {
    if (creation.includes(address.slice(2).toLowerCase())) throw new Error(`The new code runs the old ${name}.`);
  }
  const losses = differences({ contracts, transactions, tokens }, upgraded, "record");
  if (losses.length > 0) throw new Error(losses.join("\n"));
  return upgraded;
}

async function implementationOf({ provider }: Chain, proxy: string): Promise<string> {
  return getAddress(dataSlice(await provider.getStorage(proxy, IMPLEMENTATION_SLOT), 12));
}

/** The data of the transaction that created a contract, if that came after a block. */
async function creationCodeOf({ provider }: Chain, address: string, afterBlock: number): Promise<string | undefined> {
  for (let number = await provider.getBlockNumber(); number > afterBlock; number--) {
    for (const { hash, data } of (await provider.getBlock(number, true))?.prefetchedTransactions ?? []) {
      if ((await provider.getTransactionReceipt(hash))?.contractAddress === address) return data;
    }
  }
  return undefined;
}
