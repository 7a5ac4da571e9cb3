import { expect } from "chai";
import type { Provider } from "ethers";
import type { DeploymentRecord } from "../../sdk";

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
