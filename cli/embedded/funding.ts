import type { Signer } from "ethers";
import { connectRecord, listBalances, NATIVE, type DeploymentRecord } from "../../sdk";
import { IERC20__factory } from "../../typechain-types";
import { mined } from "./mined";

/** Gives an account half of the coin, and of each token, that a sandbox's deployer holds. */
export async function shareSandbox(deployer: Signer, record: DeploymentRecord, account: string): Promise<void> {
  const balances = await listBalances(await connectRecord(deployer, record));
  for (const { token, units } of balances.filter((balance) => balance.units > 0n)) {
    const half = units / 2n;
    await mined(
      token.address === NATIVE
        ? deployer.sendTransaction({ to: account, value: half })
        : IERC20__factory.connect(token.address, deployer).transfer(account, half),
    );
  }
}
