import { expect } from "chai";
import { ZeroAddress, type Provider } from "ethers";
import { connectClamm, type DeploymentRecord } from "../../sdk";
import { ModuleDirectory__factory } from "../../typechain-types";

/** What is deployed before the range pools' front, in order. An upgrade deploys the same. */
const RANGE_POOL_PARTS = {
  positionsModule: "PositionsModule",
  adminModule: "AdminModule",
  viewsModule: "ViewsModule",
  crossingsModule: "CrossingsModule",
  nftModule: "NftModule",
  ordersModule: "OrdersModule",
  rangePositionArt: "RangePositionArt",
  registryModule: "RegistryModule",
  extrasModule: "ExtrasModule",
  meterModule: "MeterModule",
  moduleDirectory: "ModuleDirectory",
};

const PARTS = Object.keys(RANGE_POOL_PARTS).length;

/** How many transactions each job sends, with the default options. */
export const STEP_COUNTS = { deployment: PARTS + 17, sandbox: PARTS + 55, upgrade: PARTS + 2 };

/** Every transaction that an account has had mined, read from the blocks. */
export async function transactionsOf(provider: Provider, account: string) {
  const numbers = Array.from({ length: (await provider.getBlockNumber()) + 1 }, (_, number) => number);
  const blocks = await Promise.all(numbers.map((number) => provider.getBlock(number, true)));
  return blocks.flatMap((block) => block.prefetchedTransactions).filter(({ from }) => from === account);
}

/** The account has sent `count` transactions, no two alike, and they are those of the finished record. */
export async function expectSentOnce(provider: Provider, account: string, record: DeploymentRecord, count: number) {
  const mined = await transactionsOf(provider, account);
  expect(record.isComplete).to.equal(true);
  expect(mined).to.have.lengthOf(count);
  expect(new Set(mined.map(({ to, data }) => `${to} ${data}`)).size, "different transactions").to.equal(count);
  expect(Object.values(record.transactions).map(({ hash }) => hash)).to.deep.equal(mined.map(({ hash }) => hash));
}

/** The record names each part under `prefix`, its directory names the modules, and the exchange reaches them. */
export async function expectDirectory(provider: Provider, { contracts }: DeploymentRecord, prefix = "") {
  for (const [name, artifact] of Object.entries(RANGE_POOL_PARTS)) {
    expect(contracts[prefix + name].source, name).to.match(new RegExp(`/${artifact}.sol:${artifact}$`));
  }
  const addressOf = (name: string) => contracts[prefix + name]?.address;
  const listed = await ModuleDirectory__factory.connect(addressOf("moduleDirectory"), provider).getModules();
  const order = ["views", "crossings", "nft", "orders", "registry", "extras", "meter"];
  expect([...listed]).to.deep.equal(order.map((name) => addressOf(`${name}Module`)));
  const { holder } = await connectClamm(contracts.clamm.address, provider).getTab(ZeroAddress);
  expect(holder).to.equal(ZeroAddress);
}
