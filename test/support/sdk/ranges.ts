import { Contract, MaxUint256 } from "ethers";
import { replayBlocks, withChain } from "../../../checks/compat/releases/chain";
import { readFixtures } from "../../../checks/compat/releases/fixtures";
import { connectUsers, findPool, mined } from "../../../checks/compat/releases/users";
import * as sdk from "../../../sdk";

/** Trades a range pool until its base token's price has moved by `percent`. It calls only the contract. */
export async function movePrice({ contracts, signer }: sdk.Exchange, { key, price }, percent: number) {
  const { clamm } = contracts;
  const factor = (1 + percent / 100) ** (price.base.address === key.tokenX ? 0.5 : -0.5);
  const { sqrtPrice } = await clamm.getPool(key.tokenX, key.tokenY, key.feeTier);
  const goal = (sqrtPrice * BigInt(Math.round(factor * 1e9))) / 10n ** 9n;
  const xToY = goal < sqrtPrice;

  // The most that can be sold without passing the goal, to one part in a thousand.
  const fits = (amount: bigint) =>
    clamm.quote(key, xToY, amount, true, goal).then(
      () => true,
      (error) => sdk.explainError(error).code === "NoGainSwap",
    );
  let amount = 1n;
  let tooMuch = 2n ** 96n;
  while (tooMuch - amount > 1n + amount / 1_000n) {
    const middle = BigInt(Math.ceil(Math.sqrt(Number(amount * tooMuch))));
    if (await fits(middle)) amount = middle;
    else tooMuch = middle;
  }
  const sold = xToY ? key.tokenX : key.tokenY;
  const token = new Contract(sold, ["function approve(address, uint256)"], signer);
  if (sold !== sdk.NATIVE) await mined(token.approve(clamm, MaxUint256));
  await mined(clamm.swap(key, xToY, amount, true, goal, { value: sold === sdk.NATIVE ? amount : 0n }));
}

/** Works on the deployment of the first release, with its range pool of WETH and the price of that in USDC. */
export function withReleased(work: (released) => Promise<void>) {
  const { blocks, record } = readFixtures().find(({ version }) => version === "0.1.0");
  return withChain(async (chain) => {
    await replayBlocks(chain, blocks);
    const users = await connectUsers(chain, record);
    const pool = await findPool(users.admin, "range");
    await work({ ...users, record, pool, price: Number(pool.price.value) });
  });
}
