import type { TransactionReceipt, TransactionResponse } from "ethers";

/** Waits for a transaction on a chain of our own, which neither lags nor fails. */
export async function mined(sent: Promise<TransactionResponse>): Promise<TransactionReceipt> {
  const receipt = await (await sent).wait();
  if (!receipt) throw new Error("A transaction on the embedded chain was not mined.");
  return receipt;
}
