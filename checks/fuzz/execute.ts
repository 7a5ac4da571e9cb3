import { id, ZeroAddress } from "ethers";
import { expectSame, Violation } from "../../test/support/random/assertions";
import type { Call, Quote } from "./call";
import { Reverted, type Log, type Transaction } from "./chain";
import { calldataOf, resultOf } from "./contract";
import { NATIVE } from "./deployment";
import { defined } from "./lists";
import type { Prediction, World } from "./world";

const TRANSFER = id("Transfer(address,address,uint256)");

/**
 * Makes a call on the models and on the chain. The chain must revert with the very error that the models predict, or
 * else succeed, return what they say, and be left as they are.
 * @returns The name of the error, if the call was refused.
 */
export async function execute(world: World, call: Call): Promise<string | undefined> {
  const { chain } = world.deployment;
  const { from, to, method, value = 0n, quote } = call;
  const transaction: Transaction = { from, to: to.address, data: calldataOf(call), value };
  const quoted = quote && world.dryRun(quote.predict);
  const predicted = world.attempt(() => world.predict(call));
  const property = `The outcome of ${to.name}.${method}`;

  let output = "0x";
  async function simulate(): Promise<unknown> {
    output = await chain.call(transaction);
    return resultOf(call, output);
  }
  await Promise.all([
    (predicted.refusal || to.hasOutputs(method)) && expectOutcome(property, predicted, simulate()),
    quoted && expectOutcome(`The quote for ${method} [I4]`, quoted, readQuote(world, quote)),
  ]);
  if (predicted.refusal) return predicted.refusal;

  const logs = defined(await expectOutcome(property, {}, chain.send(transaction)));
  for (const { journal } of [world, world.rewards, world.binFarms]) journal.check(logs);
  world.indexer.read(world.deployment, logs);
  await call.after?.({ output, logs });
  for (const pool of world.factory.pools) pool.checkEvents(logs);
  touchTransfers(world, logs);
  for (const account of [from, to]) world.ledger.touch(NATIVE, account);
  await world.check();
  return undefined;
}

async function readQuote({ deployment }: World, quote: Quote): Promise<unknown> {
  return resultOf(quote, await deployment.chain.read(quote.to.address, calldataOf(quote)));
}

/** Gives the answer, or nothing if it reverted as it should. */
async function expectOutcome<T>(property: string, expected: Prediction, answer: Promise<T>): Promise<T | undefined> {
  const { result, refusal } = expected;
  let actual: T;
  try {
    actual = await answer;
  } catch (error) {
    if (!(error instanceof Reverted)) throw error;
    if (error.code === refusal) return undefined;
    throw new Violation(
      property,
      `it reverted with ${error.message}, but should ${refusal ? `give ${refusal}` : "succeed"}`,
    );
  }
  if (refusal) throw new Violation(property, `it succeeded, but should give ${refusal}`);
  if (result !== undefined) expectSame(property, actual, result);
  return actual;
}

/** Every balance that moved is checked, whether the models moved it or not. */
function touchTransfers({ deployment, ledger }: World, logs: Log[]): void {
  for (const { address, topics } of logs) {
    if (topics[0] !== TRANSFER || !deployment.tokens.has(address)) continue;
    const parties = topics.slice(1).map((topic) => `0x${topic.slice(-40)}`);
    for (const party of parties) if (party !== ZeroAddress) ledger.touch(address, party);
  }
}
