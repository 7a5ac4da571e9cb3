// A node cannot estimate a call whose allowance is missing. But most can run one as if the account had other code, and
// this code grants the allowances, makes the call, and says how much gas that took.
import { getBytes, Interface } from "ethers";
import { REHEARSAL_CODE } from "../../../typechain-types/abis/code";
import { RehearsalAbi } from "../../../typechain-types/abis/Rehearsal";
import { MAX_GAS } from "../../rpc/gas";
import { simulateWithCode } from "../../rpc/state";
import { TokenAmount } from "../../values/amount";
import { approval, type MissingAllowance } from "./funding";
import { BASE_GAS } from "./grants";
import { requestOf, type Call, type Context } from "./plan";

const rehearsal = new Interface(RehearsalAbi);

const GAS_PER_BYTE = 16n;
/** The call finds each token and its allowance already touched, which a real one pays this much for. */
const FIRST_TOUCH_GAS = 7_500n;
const WORD_DIGITS = 66;

/** The gas that a call will take once it has its allowances, or `undefined` if the node cannot show it succeeding. */
export async function rehearse(context: Context, call: Call, missing: MissingAllowance[]): Promise<bigint | undefined> {
  const { exchange, account, block } = context;
  const approvals = missing.flatMap(({ amount, spender, present }) =>
    [...(present > 0n ? [new TokenAmount(amount.token, 0n)] : []), amount].map((each) =>
      approval(context, each, spender),
    ),
  );
  const request = requestOf(context, call);
  const steps = [...approvals, request].map(({ to, value = 0n, data }) => [to, value, data]);
  const data = rehearsal.encodeFunctionData("rehearse", [steps]);
  // With any more gas, EIP-8037 would pay for new slots out of a reserve that the code cannot see.
  const whole = { from: account, to: account, data, gasLimit: MAX_GAS };
  const answer = await simulateWithCode(exchange.provider, whole, REHEARSAL_CODE, block);
  if (answer?.length !== WORD_DIGITS || BigInt(answer) === 0n) return undefined;
  const dataGas = GAS_PER_BYTE * BigInt(getBytes(request.data).filter(Boolean).length);
  return BASE_GAS + dataGas + BigInt(answer) + FIRST_TOUCH_GAS * BigInt(missing.length);
}
