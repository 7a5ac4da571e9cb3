import { AbiCoder, concat, dataSlice, Transaction } from "ethers";
import { readFixture } from "../../../checks/compat/releases/fixtures";
import type { Market } from "./market";

const { blocks, record } = readFixture("0.1.0");

/** Deploys a contract by the code that release 0.1.0 sent, with other addresses as its constructor's arguments. */
export async function deployReleased({ admin }: Market, step: string, args: unknown[] = []) {
  const { data } = Transaction.from(blocks[JSON.parse(record).transactions[step].block - 1].transaction);
  const code = args.length === 0 ? data : dataSlice(data, 0, -32 * args.length);
  const encoded = AbiCoder.defaultAbiCoder().encode(Array(args.length).fill("address"), args);
  return (await (await admin.sendTransaction({ data: concat([code, encoded]) })).wait()).contractAddress;
}
