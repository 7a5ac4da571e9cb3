// A node cannot estimate a call whose allowance is missing. But most can run one as if the account had other code, and
// this code grants the allowances, makes the call, and says how much gas that took.
import { concat, dataLength, getBytes, isHexString, solidityPacked } from "ethers";
import { MAX_GAS } from "../../rpc/gas";
import { simulateWithCode } from "../../rpc/state";
import { TokenAmount } from "../../values/amount";
import { approval, type MissingAllowance } from "./funding";
import { BASE_GAS } from "./grants";
import { requestOf, type Call, type Context } from "./plan";

/**
 * It takes calls one after another, each as three words and its data: target, value, length. It returns the gas of the
 * last, or nothing if any fails. It is short enough to write by hand, so no compiled code need enter a bundle. Nothing
 * is ever signed or sent with it.
 */
const CODE = concat([
  "0x333014600f57", // If the caller is the account itself, go to 0x0f.
  "0x60045f5f3760205ff3", // Take anyone else's coin or token: return their selector, as ERC-721 asks.
  "0x5b365f5f375f", // 0x0f: copy the calls to memory, and start at the first.
  "0x5b5a5f5f", // 0x15: note the gas left. No output is wanted.
  "0x83604001518460600185602001518651", // The call's length, data, value and target.
  "0x5af1602f5700", // Make it, and stop unless it succeeds.
  "0x5b5a90035f52", // 0x2f: store the gas that it took, over a word that has been read.
  "0x806040015101606001", // Move to the next call.
  "0x368110601557", // If there is one, go to 0x15.
  "0x60205ff3", // Return the gas.
]);

const GAS_PER_BYTE = 16n;
/** The call finds each token and its allowance already touched, which a real one pays this much for. */
const FIRST_TOUCH_GAS = 7_500n;

/** The gas that a call will take once it has its allowances, or `undefined` if the node cannot show it succeeding. */
export async function rehearse(context: Context, call: Call, missing: MissingAllowance[]): Promise<bigint | undefined> {
  const { exchange, account, block } = context;
  const approvals = missing.flatMap(({ amount, spender, present }) =>
    [...(present > 0n ? [new TokenAmount(amount.token, 0n)] : []), amount].map((each) =>
      approval(context, each, spender),
    ),
  );
  const request = requestOf(context, call);
  const data = concat(
    [...approvals, request].map(({ to, value = 0n, data: input }) =>
      solidityPacked(["uint256", "uint256", "uint256", "bytes"], [to, value, dataLength(input), input]),
    ),
  );
  // With any more gas, EIP-8037 would pay for new slots out of a reserve that the code cannot see.
  const whole = { from: account, to: account, data, gasLimit: MAX_GAS };
  const answer = await simulateWithCode(exchange.provider, whole, CODE, block);
  if (!isHexString(answer, 32)) return undefined;
  const dataGas = GAS_PER_BYTE * BigInt(getBytes(request.data).filter(Boolean).length);
  return BASE_GAS + dataGas + BigInt(answer) + FIRST_TOUCH_GAS * BigInt(missing.length);
}
