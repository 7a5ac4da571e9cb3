import { ZeroAddress } from "ethers";
import { plainTier } from "../../abi/keys";
import { readImplementation } from "../../client/extensions";
import { defineRead, type Read, type View } from "../../client/view";
import { BIN_SHARE_UNIT } from "../../engine/common/shares";
import { describeTier, formatProtocolFee, type FeeTierInfo } from "../../values/tiers";
import { readOffers } from "./offers";
import { readAdmins, readListOwner } from "./roles";
import { readIsUntimed } from "./tiers";

export interface Administration {
  range: EngineAdministration & {
    /** The active ones, of both kinds. */
    tiers: FeeTierInfo[];
    /** Those of them whose new pools keep no time. */
    untimedTiers: FeeTierInfo[];
    /** The code behind the proxy. It is absent if the range pools are immutable. */
    implementation?: string;
  };
  bins: EngineAdministration;
  /** The list of farms that can be voted for. It is absent if the deployment has no incentives. */
  farmList?: { owner: string };
}

export interface EngineAdministration {
  admin: string;
  /** Who may take the role with `acceptAdmin`. It is absent unless the role is on offer. */
  pendingAdmin?: string;
  /** The share of swap fees that a new pool gives the protocol, such as "10%". */
  protocolFee: string;
  feeReceiver: string;
}

/**
 * Who administers each kind of pool and the list of farms, and what they have set.
 *
 * @example
 * const { range } = await getAdministration(exchange);
 * console.log(range.admin, range.protocolFee, range.tiers);
 */
export const getAdministration: Read<object, Administration> = defineRead({}, async (view) => {
  const { clamm, factory } = view;
  const [admins, offers, fee, receiver, tiers, implementation, ratio, binReceiver, owner] = await Promise.all([
    readAdmins(view),
    readOffers(view),
    clamm.getProtocolFee(),
    clamm.getDefaultFeeReceiver(),
    readTiers(view),
    readImplementation(view),
    factory.protocolFeeRatioD3(),
    factory.protocolFeeReceiver(),
    readListOwner(view),
  ]);
  return {
    range: {
      admin: admins.range,
      ...pending(offers.range),
      protocolFee: formatProtocolFee(fee),
      feeReceiver: receiver === ZeroAddress ? admins.range : receiver,
      ...tiers,
      implementation,
    },
    bins: {
      admin: admins.bins,
      ...pending(offers.bins),
      protocolFee: formatProtocolFee(ratio * BIN_SHARE_UNIT),
      feeReceiver: binReceiver,
    },
    ...(owner && { farmList: { owner } }),
  };
});

async function readTiers(view: View): Promise<Pick<Administration["range"], "tiers" | "untimedTiers">> {
  const active = [...(await view.clamm.getFeeTiers())].map(plainTier);
  const areUntimed = await Promise.all(active.map((tier) => readIsUntimed(view, tier)));
  const tiers = active.map(describeTier);
  return { tiers, untimedTiers: tiers.filter((_, index) => areUntimed[index]) };
}

function pending(offer: string | undefined): Pick<EngineAdministration, "pendingAdmin"> {
  return offer === undefined || offer === ZeroAddress ? {} : { pendingAdmin: offer };
}
