import { getBytes } from "ethers";
import { ethers } from "hardhat";
import { sum } from "../numbers";
import { Attribution } from "./attribution";
import { findContract, type MappedContract, type Origin } from "./sources";
import { instructionCostsOf, type InstructionCost, type Frame, type TraceStep } from "./trace";

export const PURPOSES = [
  "intrinsic cost",
  "calldata",
  "storage reads",
  "storage writes",
  "token calls",
  "other calls",
  "transient storage",
  "logs",
  "computation",
  "refunds",
] as const;

export type Purpose = (typeof PURPOSES)[number];

/** Some of a transaction's gas. Its entries add up to its `gasUsed`, since a refund is negative. */
export interface Entry {
  purpose: Purpose;
  gas: number;
  /** For all that our own code spends. */
  origin?: Origin;
}

const TRANSACTION_GAS = 21_000;
const ZERO_BYTE_GAS = 4;
const OTHER_BYTE_GAS = 16;

const OPCODES: [RegExp, Purpose][] = [
  [/^SLOAD$/, "storage reads"],
  [/^SSTORE$/, "storage writes"],
  [/^T(LOAD|STORE)$/, "transient storage"],
  [/^LOG/, "logs"],
  [/CALL(CODE)?$|^CREATE|^EXTCODE/, "other calls"],
];

/** Accounts for all of a mined transaction's gas. Paying an account that has no code counts as a token call. */
export async function profileTransaction(hash: string, tokens: string[]): Promise<Entry[]> {
  const { provider } = ethers;
  const sent = await provider.getTransaction(hash);
  const receipt = await provider.getTransactionReceipt(hash);
  if (!sent?.to || !receipt) throw new Error(`${hash} is not a mined call.`);
  const trace = await provider.send("debug_traceTransaction", [hash, { disableMemory: true, disableStorage: true }]);
  const costs = instructionCostsOf((trace as { structLogs: TraceStep[] }).structLogs, sent.to);

  const contracts = new Map<string | undefined, MappedContract | undefined>();
  const asTokens = new Set<string | undefined>(tokens.map((token) => token.toLowerCase()));
  for (const address of new Set([sent.to.toLowerCase(), ...costs.flatMap(({ callee }) => callee ?? [])])) {
    const code = await provider.getCode(address);
    if (code === "0x") asTokens.add(address);
    if (!asTokens.has(address)) contracts.set(address, await findContract(code));
  }

  const calldata = sum(Array.from(getBytes(sent.data), (byte) => (byte === 0 ? ZERO_BYTE_GAS : OTHER_BYTE_GAS)));
  const entries: Entry[] = [
    { purpose: "intrinsic cost", gas: TRANSACTION_GAS },
    { purpose: "calldata", gas: calldata },
    ...explain(costs, new Attribution(contracts), asTokens),
  ];
  return [...entries, { purpose: "refunds", gas: 0 - refundOf(totalOf(entries), Number(receipt.gasUsed)) }];
}

/** A trace does not show the refund, so it is what remains. The EVM caps it at a fifth, which exposes a miscount. */
export function refundOf(spent: number, gasUsed: number): number {
  const refund = spent - gasUsed;
  if (refund < 0 || refund > spent / 5) throw new Error(`The trace spends ${spent} gas, but ${gasUsed} was used.`);
  return refund;
}

export function totalOf(entries: { gas: number }[]): number {
  return sum(entries.map(({ gas }) => gas));
}

function explain(costs: InstructionCost[], attribution: Attribution, tokens: Set<string | undefined>): Entry[] {
  const inToken = (frame?: Frame): boolean => !!frame && (tokens.has(frame.code) || inToken(frame.caller));
  return costs.map((cost) => {
    const { frame, op, gas, callee } = cost;
    if (inToken(frame)) return { purpose: "token calls", gas };

    const purpose = tokens.has(callee) ? "token calls" : OPCODES.find(([pattern]) => pattern.test(op))?.[1];
    return { purpose: purpose ?? "computation", gas, origin: attribution.originOf(cost) };
  });
}
