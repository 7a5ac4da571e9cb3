// What gas costs, and what a rollup charges beside it. Only the node is asked.
import { AbstractProvider, FeeData, Interface, isHexString, Transaction } from "ethers";
import type { Provider, TransactionLike, TransactionReceipt } from "ethers";
import { max, sum } from "../base/integers";
import { unlessReverted } from "./explain";
import { ask, askIfAble, takesRequests, type Quantity } from "./requests";
import { simulateCall, type CallRequest } from "./state";
import type { BlockStamp } from "./timeline";

/** In wei for each unit of gas. */
export interface GasPrice {
  likely: bigint;
  /** What the node wants the sender to be able to pay. */
  most: bigint;
  /** The part that goes to the block's maker. A chain without EIP-1559 has none. */
  tip?: bigint;
}

type RollupFields = Partial<
  Record<"l1Fee" | "operatorFeeScalar" | "operatorFeeConstant" | "daFootprintGasScalar", Quantity | null>
>;

/** The contracts that price a transaction's data on the OP Stack and on Scroll. Arbitrum counts that as gas. */
const DATA_FEE_ORACLES = ["0x420000000000000000000000000000000000000F", "0x5300000000000000000000000000000000000002"];
const oracle = new Interface(["function getL1Fee(bytes) view returns (uint256)"]);

/** A program may have given its provider a `getFeeData` of its own, which then decides. */
export async function gasPriceOf(provider: Provider): Promise<GasPrice> {
  const isStock = provider.getFeeData === AbstractProvider.prototype.getFeeData && takesRequests(provider);
  const { gasPrice, maxFeePerGas, maxPriorityFeePerGas } = await (isStock ? askFees(provider) : provider.getFeeData());
  const likely = gasPrice ?? maxFeePerGas ?? 0n;
  return { likely, most: maxFeePerGas ?? likely, tip: maxPriorityFeePerGas ?? undefined };
}

/** ethers' own way asks a web service on Polygon, and makes a tip up if the node gives none. */
export async function askFees(provider: Provider): Promise<FeeData> {
  const [price, offeredTip, block] = await Promise.all([
    ask<Quantity>(provider, "eth_gasPrice"),
    askIfAble<Quantity>(provider, "eth_maxPriorityFeePerGas"),
    ask<{ baseFeePerGas?: Quantity | null } | null>(provider, "eth_getBlockByNumber", "latest", false),
  ]);
  const gasPrice = BigInt(price);
  const baseFee = BigInt(block?.baseFeePerGas ?? 0);
  if (baseFee === 0n) return new FeeData(gasPrice);
  const tip = offeredTip === undefined ? max(gasPrice - baseFee, 0n) : BigInt(offeredTip);
  return new FeeData(gasPrice, max(2n * baseFee + tip, gasPrice), tip);
}

/** The fields of a transaction that offer a price. */
export function offerOf({
  most,
  tip,
}: GasPrice): Pick<TransactionLike, "type" | "gasPrice" | "maxFeePerGas" | "maxPriorityFeePerGas"> {
  return tip === undefined ? { type: 0, gasPrice: most } : { type: 2, maxFeePerGas: most, maxPriorityFeePerGas: tip };
}

/** What a rollup would charge, in wei, for publishing these transactions. It is zero on other chains. */
export async function dataFeeOf(provider: Provider, requests: CallRequest[], block: BlockStamp): Promise<bigint> {
  const [first, ...rest] = requests;
  const feesAt = async (address: string): Promise<bigint> => {
    const fee = first ? await askDataFee(provider, address, first, block) : 0n;
    if (fee === 0n) return fee;
    return fee + sum(await Promise.all(rest.map((request) => askDataFee(provider, address, request, block))));
  };
  return sum(await Promise.all(DATA_FEE_ORACLES.map(feesAt)));
}

/**
 * All that a mined transaction cost its sender. ethers leaves a rollup's fields out of a receipt, so the node is asked
 * again, and this gives `undefined` if it no longer has one.
 */
export async function feePaidFor(provider: Provider, receipt: TransactionReceipt): Promise<bigint | undefined> {
  if (!takesRequests(provider)) return receipt.fee;
  const fields = await askIfAble<RollupFields>(provider, "eth_getTransactionReceipt", receipt.hash);
  return fields && receipt.fee + BigInt(fields.l1Fee ?? 0) + operatorFeeIn(fields, receipt.gasUsed);
}

/** The OP Stack's Jovian fork changed the scale, and added the field that tells it. */
function operatorFeeIn(fields: RollupFields, gasUsed: bigint): bigint {
  const scaled = gasUsed * BigInt(fields.operatorFeeScalar ?? 0);
  return (
    ("daFootprintGasScalar" in fields ? scaled * 100n : scaled / 1_000_000n) + BigInt(fields.operatorFeeConstant ?? 0)
  );
}

async function askDataFee(
  provider: Provider,
  address: string,
  request: CallRequest,
  block: BlockStamp,
): Promise<bigint> {
  // The fields that are not yet known are given their usual lengths.
  const { unsignedSerialized } = Transaction.from({
    ...{ type: 2, chainId: 0xffffff, nonce: 0xffff, gasLimit: 0xffffff, maxFeePerGas: 1e10, maxPriorityFeePerGas: 1e9 },
    ...{ to: request.to as string | undefined, data: request.data, value: request.value },
  });
  const call = { to: address, data: oracle.encodeFunctionData("getL1Fee", [unsignedSerialized]) };
  const answer = await unlessReverted(simulateCall(provider, call, block));
  return isHexString(answer, 32) ? BigInt(answer) : 0n;
}
