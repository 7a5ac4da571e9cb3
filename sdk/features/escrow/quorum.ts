import { readBaseToken } from "../../client/erc20";
import type { View } from "../../client/view";
import { TokenAmount } from "../../values/amount";

/** For an action that gives the timelock a role: warns if all the votes that exist would not make a quorum. */
export async function quorumWarnings(view: View): Promise<string[]> {
  const { governor, escrow, block } = view;
  if (!governor) return [];
  const [quorum, votes] = await Promise.all([governor.quorum(block.timestamp - 1n), escrow.totalSupply()]);
  if (votes >= quorum) return [];
  const token = await readBaseToken(view);
  const [needed, existing] = [quorum, votes].map((units) => new TokenAmount(token, units).toSignificant(6));
  return [
    `A proposal needs ${needed} votes, and only ${existing} exist. The timelock cannot act until more is locked.`,
  ];
}
