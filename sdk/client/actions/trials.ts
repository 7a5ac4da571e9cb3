import type { BaseContract, TransactionRequest } from "ethers";
import { simulateCall } from "../../rpc/state";
import type { Context } from "./plan";

/** The same contract, whose `staticCall`s run as the sender at the action's block, and wait for a node that is behind. */
export function onTrial<Contract extends BaseContract>(
  { exchange: { provider }, account, block }: Context,
  contract: Contract,
): Contract {
  const call = ({ to, data, gasLimit }: TransactionRequest): Promise<string> =>
    simulateCall(provider, { from: account, to, data, gasLimit }, block);
  return contract.connect({ provider, call }) as Contract;
}
