import type { Signer } from "ethers";
import { Clamm__factory } from "../../typechain-types/factories/contracts/clamm/Clamm__factory";
import { ClammProxy__factory } from "../../typechain-types/factories/contracts/clamm/ClammProxy__factory";
import { ClammUpgradeable__factory } from "../../typechain-types/factories/contracts/clamm/ClammUpgradeable__factory";
import { AdminModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/AdminModule__factory";
import { PositionsModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/PositionsModule__factory";
import { ViewsModule__factory } from "../../typechain-types/factories/contracts/clamm/modules/ViewsModule__factory";
import { sendDeployment } from "../chain/transactions";
import { connectClamm, type Clamm } from "../clamm/connect";
import { flag, group, parseOptions } from "../common/options";
import { share } from "./options";

export interface DeployClammOptions {
  /** The protocol's share of swap fees, from 0 to 10^12 (100%). */
  protocolFee: bigint;
  /** Deploy behind an ERC-1967 proxy, whose admin can replace the code. The default is immutable. */
  upgradeable?: boolean;
}

/** The contract checks the share too, but only after three modules have been paid for. */
const OPTIONS = group({ protocolFee: share, upgradeable: flag });

/**
 * Deploys the range pools, with the signer as admin and no fee tiers yet. Sends four transactions, or five if
 * upgradeable, and waits for each.
 *
 * @example
 * const clamm = await deployClamm(signer, { protocolFee: 10n ** 11n }); // the protocol takes 10% of fees
 * await clamm.addFeeTier({ fee: 3n * 10n ** 9n, tickSpacing: 30 }); // 0.3%
 */
export async function deployClamm(signer: Signer, options: DeployClammOptions): Promise<Clamm> {
  const { protocolFee, upgradeable } = parseOptions(OPTIONS, options);

  const modules = {
    positions: await sendDeployment(signer, new PositionsModule__factory().getDeployTransaction()),
    admin: await sendDeployment(signer, new AdminModule__factory().getDeployTransaction()),
    views: await sendDeployment(signer, new ViewsModule__factory().getDeployTransaction()),
  };
  if (!upgradeable) {
    const address = await sendDeployment(signer, new Clamm__factory().getDeployTransaction(modules, protocolFee));
    return connectClamm(address, signer);
  }

  const factory = new ClammUpgradeable__factory();
  const implementation = await sendDeployment(signer, factory.getDeployTransaction(modules));
  const initialization = factory.interface.encodeFunctionData("initialize", [await signer.getAddress(), protocolFee]);
  const proxy = new ClammProxy__factory().getDeployTransaction(implementation, initialization);
  return connectClamm(await sendDeployment(signer, proxy), signer);
}
