// All that a transaction would do, from a node's tracers. Nothing is mined, so many can start from one state.
import { toQuantity } from "ethers";
import type { Call } from "../../../checks/fuzz/call";
import type { Chain, Log } from "../../../checks/fuzz/chain";
import { calldataOf } from "../../../checks/fuzz/contract";

interface Frame {
  type: string;
  to: string;
  input: string;
  value?: string;
  output?: string;
  error?: string;
  calls?: Frame[];
  /** Each has the number of calls that its frame made before it. */
  logs?: (Log & { position: string })[];
}

/** The logs, and the calls to other contracts, in their order. Handing work to a module is neither. */
function deedsOf({ calls = [], logs = [] }: Frame): string[] {
  const logsBefore = (call: number) =>
    logs
      .filter(({ position }) => Number(position) === call)
      .map(({ address, topics, data }) => `log ${address} ${topics} ${data}`);
  const ofCall = (call: Frame) => [
    ...(call.type === "DELEGATECALL" ? [] : [`call ${call.to} ${call.input} with ${BigInt(call.value ?? 0)}`]),
    ...deedsOf(call),
  ];
  return [...calls.flatMap((call, i) => [...logsBefore(i), ...ofCall(call)]), ...logsBefore(calls.length)];
}

export async function effectsOf(chain: Chain, call: Call) {
  const transaction = {
    from: call.from,
    to: call.to.address,
    data: calldataOf(call),
    value: toQuantity(call.value),
    gasPrice: "0x0",
  };
  const blockOverrides = { time: toQuantity(chain.now) };
  const trace = <T>(tracer: string, tracerConfig: object) =>
    chain.request<T>("debug_traceCall", transaction, "latest", { tracer, tracerConfig, blockOverrides });
  const frame = await trace<Frame>("callTracer", { withLog: true });
  if (frame.error) return { revert: frame.output ?? "0x" };
  return {
    output: frame.output,
    deeds: deedsOf(frame),
    /** Every word of storage and every coin balance that changes, before and after. */
    changes: await trace<object>("prestateTracer", { diffMode: true, disableCode: true }),
  };
}
