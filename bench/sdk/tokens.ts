import { MaxUint256, type BaseContract } from "ethers";
import { ONE } from "../../sdk/base/integers";
import { TestToken__factory, WrappedNative__factory } from "../../typechain-types";
import type { Chain, Transaction } from "./chain";
import { WRAPPED_COIN, type Asset } from "./markets";

export type AddressOf = (asset: Asset) => string;

const TOKEN = TestToken__factory.createInterface();

export function callTo(contract: BaseContract, data: string): Transaction {
  return { to: contract.target as string, data };
}

/** Gives the chain's account plenty of each asset, and lets every contract that takes tokens spend it. */
export async function deployTokens(chain: Chain, assets: Asset[]): Promise<AddressOf> {
  const { wrappedNative, baseToken, clamm, positions, router, escrow } = chain.protocol;
  const minted = assets.filter((asset) => asset !== WRAPPED_COIN);
  const factory = new TestToken__factory();
  const addresses = await chain.send(
    await Promise.all(minted.map(({ symbol, decimals }) => factory.getDeployTransaction(symbol, decimals))),
  );

  const wrapped = await wrappedNative.getAddress();
  const approval = ({ target }: BaseContract): string => TOKEN.encodeFunctionData("approve", [target, MaxUint256]);
  const approvals = [clamm, positions, router].map(approval);
  const mint = TOKEN.encodeFunctionData("mint", [chain.account, 10n ** 15n * ONE]);
  const wrap = WrappedNative__factory.createInterface().encodeFunctionData("deposit");
  await chain.send([
    { to: wrapped, data: wrap, value: 10n ** 8n * ONE },
    ...addresses.map((to) => ({ to, data: mint })),
    ...[wrapped, ...addresses].flatMap((to) => approvals.map((data) => ({ to, data }))),
    callTo(baseToken, approval(escrow)),
  ]);
  return (asset) => addresses[minted.indexOf(asset)] ?? wrapped;
}
