import type { Signer } from "ethers";
import { max } from "../base/integers";
import type { Attempt } from "./attempts";
import { gasPriceOf } from "./gas";
import { broadcast, providerOf } from "./transactions";

/**
 * Replaces a waiting transaction that offers less than gas costs now. The two have one nonce, so only one can be mined.
 *
 * @returns The hash of the replacement, if one was needed and the node took it.
 */
export async function reprice(signer: Signer, { hash }: Attempt): Promise<string | undefined> {
  const provider = providerOf(signer);
  const [waiting, price] = await Promise.all([hash ? provider.getTransaction(hash) : null, gasPriceOf(provider)]);
  if (!waiting || (waiting.maxFeePerGas ?? waiting.gasPrice) >= price.likely) return undefined;

  const { to, data, value, nonce, gasLimit, gasPrice, maxFeePerGas, maxPriorityFeePerGas } = waiting;
  const fees =
    maxFeePerGas === null
      ? { type: 0, gasPrice: max(raised(gasPrice), price.likely) }
      : {
          maxFeePerGas: [raised(maxFeePerGas), price.likely, price.most].reduce(max),
          maxPriorityFeePerGas: raised(maxPriorityFeePerGas ?? 0n),
        };
  // If it is refused, the first has been mined meanwhile or is still there to wait for.
  return (await broadcast(signer, { to, data, value, nonce, gasLimit, ...fees }).catch(() => undefined))?.hash;
}

/** Nodes take a replacement only if each of its prices is a tenth higher. */
function raised(price: bigint): bigint {
  return price + price / 8n + 1n;
}
