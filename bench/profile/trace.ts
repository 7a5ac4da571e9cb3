import { toBeHex } from "ethers";

/** One entry of what `debug_traceTransaction` returns. `gas` is what is left before the instruction. */
export interface TraceStep {
  pc: number;
  op: string;
  gas: number;
  gasCost: number;
  depth: number;
  stack: string[];
}

/** One call. `code` is the address whose code runs, and a contract that is being created has none. */
export interface Frame {
  code?: string;
  caller?: Frame;
  /** In hexadecimal, from the first word of calldata that the code reads. */
  selector?: string;
}

/** What one instruction cost. A call's figure leaves out the instructions that ran inside it. */
export interface InstructionCost {
  frame: Frame;
  pc: number;
  op: string;
  gas: number;
  /** Whom the instruction calls, if it is a call. */
  callee?: string;
}

const CALLS = ["CALL", "CALLCODE", "DELEGATECALL", "STATICCALL"];

/** Turns the trace of a transaction to `target` into a cost for each instruction, in order. */
export function instructionCostsOf(steps: TraceStep[], target: string): InstructionCost[] {
  const costs: InstructionCost[] = [];
  let next = 0;

  /** Reads the steps of one frame, and returns all that it spent. */
  function run(frame: Frame, depth: number): number {
    let spent = 0;
    for (let step = steps[next]; step?.depth === depth; step = steps[next]) {
      const cost = { frame, pc: step.pc, op: step.op, gas: 0, callee: calleeOf(step) };
      costs.push(cost);
      next++;
      const inside = run({ code: cost.callee, caller: frame }, depth + 1);
      // A call's `gasCost` includes the gas that it forwards, so what is left afterwards is the better witness.
      const after = steps[next];
      const whole = after?.depth === depth ? step.gas - after.gas : step.gasCost;
      cost.gas = whole - inside;
      if (step.op === "CALLDATALOAD") frame.selector ??= toBeHex(wordOf(after, -1), 32).slice(2, 10);
      spent += whole;
    }
    return spent;
  }

  run({ code: target.toLowerCase() }, 1);
  return costs;
}

function calleeOf(step: TraceStep): string | undefined {
  return CALLS.includes(step.op) ? toBeHex(BigInt.asUintN(160, wordOf(step, -2)), 20) : undefined;
}

/** A word of the stack, whose top is at -1. */
function wordOf(step: TraceStep | undefined, place: number): bigint {
  return BigInt(step?.stack.at(place)?.replace(/^(0x)?/, "0x") ?? 0);
}
