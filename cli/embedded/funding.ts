import type { Signer } from "ethers";
import { connectRecord, listBalances, NATIVE, type DeploymentRecord } from "../../sdk";
import { sendAndWait } from "../../sdk/chain/transactions";
import { erc20 } from "../../sdk/tokens/loading";

/** Gives an account half of the coin, and of each token, that a sandbox's deployer holds. */
export async function shareSandbox(deployer: Signer, record: DeploymentRecord, account: string): Promise<void> {
  const balances = await listBalances(await connectRecord(deployer, record));
  for (const { token, units } of balances.filter((balance) => balance.units > 0n)) {
    const half = units / 2n;
    await sendAndWait(
      deployer,
      token.address === NATIVE
        ? { to: account, value: half }
        : { to: token.address, data: erc20.encodeFunctionData("transfer", [account, half]) },
    );
  }
}
