import type { Provider } from "ethers";
import { max, min } from "../base/integers";
import { explainError } from "./explain";
import { requestGasEstimate, simulateCall, type CallRequest } from "./uncached";

/** EIP-7825's limit for one transaction. */
const MAX_GAS = 2n ** 24n;
/** Two ticks crossed, or three slots written for the first time, that the estimate did not see. */
const HEADROOM = 70_000n;

/** In wei for each unit of gas. */
export interface GasPrice {
  likely: bigint;
  /** What the node wants the sender to be able to pay. */
  most: bigint;
}

export async function gasPriceOf(provider: Provider): Promise<GasPrice> {
  const { gasPrice, maxFeePerGas } = await provider.getFeeData();
  return { likely: gasPrice ?? maxFeePerGas ?? 0n, most: maxFeePerGas ?? gasPrice ?? 0n };
}

/** Hardhat's search for the gas of a large call can overshoot the limit and fail. Such a call is given all there is. */
export async function estimateGas(provider: Provider, request: CallRequest): Promise<bigint> {
  try {
    return await requestGasEstimate(provider, request);
  } catch (error) {
    if (!/greater than the cap/.test(explainError(error).reason ?? "")) throw error;
    await simulateCall(provider, { ...request, gasLimit: MAX_GAS });
    return MAX_GAS;
  }
}

/** An estimate holds only for the state and the second that it was made in. Gas that is not used is not paid for. */
export function withHeadroom(estimate: bigint, extra: bigint = 0n): bigint {
  return max(estimate, min(estimate + estimate / 4n + HEADROOM + extra, MAX_GAS));
}
