// Driving a `Borrower` through a tab.
import { expect } from "chai";
import { AbiCoder, MaxUint256 } from "ethers";
import { ethers, network } from "hardhat";
import { Borrower__factory } from "../../typechain-types";
import { abi, eventsOf, LIQUIDITY, NATIVE, type Exchange } from "./exchange";

const borrowerAbi = Borrower__factory.createInterface();

/** A call that a mock makes. */
export interface Call {
  target: string;
  value: bigint;
  data: string;
}

/** A call of any contract's function. */
export const callTo = (contract, name: string, args: unknown[] = [], value = 0n): Call => ({
  target: contract.target,
  value,
  data: contract.interface.encodeFunctionData(name, args),
});

/** The `data` of a `flash` in which a `Borrower` makes these calls. */
export const flashData = (calls: Call[]) =>
  AbiCoder.defaultAbiCoder().encode(["(address target, uint256 value, bytes data)[]"], [calls]);

/** What each of a `Borrower`'s calls returned during `onFlash`. */
export const resultsOf = async (sent): Promise<string[]> =>
  (await eventsOf(sent, "Called", borrowerAbi)).map(({ result }) => result);

/** For a call of `attempt`: "ok", or the name of the exchange's error. */
export function outcomeOf(attempt: string) {
  const [success, result] = borrowerAbi.decodeFunctionResult("attempt", attempt);
  return success ? "ok" : abi.parseError(result)?.name;
}

/** A `Borrower` that has 100 coins and `funds` of each of the tokens, and lets the exchange take them. */
export async function deployBorrower({ clamm, admin }: Pick<Exchange, "clamm" | "admin">, tokens, funds = 10n ** 24n) {
  const borrower = await ethers.deployContract("Borrower");
  await admin.sendTransaction({ to: borrower, value: 10n ** 20n });
  for (const token of tokens) await token.mint(borrower, funds);
  await borrower.run(tokens.map((token) => callTo(token, "approve", [clamm.target, MaxUint256])));

  return {
    borrower,
    /** Opens a tab with `value` of the borrower's own coin, and makes the calls under it. */
    flash: (calls: Call[], value = 0n) => borrower.run([callTo(clamm, "flash", [flashData(calls)], value)]),
    /** Wraps a call so that its failure is a result, for `outcomeOf`. */
    attempt: (call: Call) => callTo(borrower, "attempt", [call]),
  };
}

/** Adds to the exchange a position in its pool, a pool of the coin and X with another, and two borrowers. */
export async function withBorrowers(exchange: Exchange) {
  const { clamm, key, X, Y, createPool, open } = exchange;
  const coinKey = await createPool(NATIVE, X);
  for (const poolKey of [key, coinKey]) await open(-1_000, 1_000, LIQUIDITY, poolKey);
  const { borrower: stranger } = await deployBorrower(exchange, [X, Y]);
  return {
    ...exchange,
    ...(await deployBorrower(exchange, [X, Y])),
    coinKey,
    stranger,
    /** A call of the exchange. */
    call: (name: string, ...args: unknown[]) => callTo(clamm, name, args),
    /** Has the other borrower make a call, with its own coin. */
    byStranger: (call: Call) => callTo(stranger, "run", [[call]]),
  };
}

/** The balances that a borrower's calls of `getTab` read, given where those calls stand among its others. */
export async function balancesRead(sent, ...positions: number[]): Promise<bigint[]> {
  const results = await resultsOf(sent);
  return positions.map((position) => abi.decodeFunctionResult("getTab", results.at(position))[1]);
}

/** The values other than zero that a transaction left in transient storage. None of its calls may have failed. */
export async function transientLeftBy({ hash }: { hash: string }) {
  const { structLogs } = await network.provider.send("debug_traceTransaction", [
    hash,
    { disableMemory: true, disableStorage: true },
  ]);
  const writes = structLogs.filter(({ op }) => op === "TSTORE").map(({ stack }) => stack.slice(-2).reverse());
  expect(writes, "transient writes").not.to.have.lengthOf(0);
  const left = [...new Map<string, string>(writes).values()].map((value) => BigInt(`0x${value.replace(/^0x/, "")}`));
  return left.filter((value) => value !== 0n);
}
