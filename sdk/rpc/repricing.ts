import type { Signer } from "ethers";
import { max } from "../base/integers";
import type { Attempt } from "./attempts";
import { broadcast } from "./broadcast";
import { gasPriceOf, type GasPrice } from "./fees";
import { asksItsUser, providerOf } from "./signers";

/**
 * Replaces a waiting transaction that offers less than gas costs now, or too low a tip. The two have one nonce, so only
 * one can be mined. A wallet that may not keep to that nonce is left to do this itself.
 *
 * @returns The hash of the replacement, if one was needed and the node took it.
 */
export async function reprice(signer: Signer, attempt: Attempt): Promise<string | undefined> {
  const { hash, via } = attempt;
  if (!hash || via || asksItsUser(signer)) return undefined;
  const provider = providerOf(signer);
  const [waiting, now] = await Promise.all([provider.getTransaction(hash), gasPriceOf(provider)]);
  if (!waiting) return undefined;

  const { to, data, value, gasLimit } = waiting;
  const most = waiting.maxFeePerGas ?? waiting.gasPrice;
  const tip = waiting.maxPriorityFeePerGas ?? most;
  if (most >= now.likely && tip >= (now.tip ?? 0n)) return undefined;
  const newTip = now.tip === undefined ? undefined : max(raised(tip), now.tip);
  const price: GasPrice = { ...now, most: [raised(most), now.likely, now.most].reduce(max), tip: newTip };

  // If it is refused, the first has been mined meanwhile or is still there to wait for.
  const second = { ...attempt };
  return (await broadcast(signer, second, { to, data, value, gasLimit, price })) ? undefined : second.hash;
}

/** Nodes take a replacement only if each of its prices is a tenth higher. */
function raised(price: bigint): bigint {
  return price + price / 8n + 1n;
}
