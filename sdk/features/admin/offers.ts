// Handing the admin's roles on in two steps, so that a wrong address costs nothing.
import { ZeroAddress } from "ethers";
import { contractError } from "../../abi/reverts";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { defineAction, type Action } from "../../client/actions/action";
import type { Context } from "../../client/actions/plan";
import { engine, type Engine, type EngineOption } from "../../client/directory";
import { ifPresent, type View } from "../../client/view";
import {
  checkAdmin,
  enginesIn,
  HAND_OVER_OPTIONS,
  planCalls,
  planChange,
  checkHandOver,
  poolsOf,
  readAdmins,
  readListOwner,
  successorOf,
  type AdminChange,
  type TransferAdminOptions,
} from "./roles";

/** To whom each role is offered: address zero if to nobody, and `undefined` if its contract is too old for offers. */
type Offers = Record<Engine, string | undefined>;

const LIST_STAYS =
  "The list of farms cannot be offered, and stays yours. Once the offer is accepted, transfer the admin's role to the same account, which then moves only the list.";

/**
 * Offers the roles of admin of the range pools and owner of the bin factory, in place of any earlier offer. Nothing
 * changes until the recipient calls `acceptAdmin`. A role that it has, or has been offered, is left alone. The list of
 * farms cannot be offered: send it after them with `transferAdmin`.
 *
 * @example
 * await offerAdmin(exchange, { recipient: multisig });
 */
export const offerAdmin: Action<TransferAdminOptions, AdminChange> = defineAction(
  HAND_OVER_OPTIONS,
  async (context, options) => {
    const [recipient, admins, offers, listOwner] = await Promise.all([
      successorOf(context, options.recipient),
      readAdmins(context),
      requireOffers(context, options),
      readListOwner(context, options),
    ]);
    const due = enginesIn(options).filter((each) => admins[each] !== recipient && offers[each] !== recipient);
    const describe = (pools: string): string => `Offer ${recipient} the role of admin of ${pools}`;
    const plan = await planChange(context, due, offerSteps(context, recipient), describe);
    const warnings = listOwner === context.account && listOwner !== recipient ? [LIST_STAYS] : [];
    return checkHandOver(context, { ...plan, warnings }, recipient, options.reviewedProposals);
  },
);

/**
 * Takes back what `offerAdmin` offered, unless it has been accepted. A role that is not on offer is left alone.
 *
 * @example
 * await withdrawAdminOffer(exchange);
 */
export const withdrawAdminOffer: Action<EngineOption, AdminChange> = defineAction(
  { engine },
  async (context, options) => {
    const offers = await requireOffers(context, options);
    const open = enginesIn(options).filter((each) => offers[each] !== ZeroAddress);
    // Someone whose offer was accepted first must not be told that all is as they wanted.
    await checkAdmin(context, context.account, enginesIn(options));
    const describe = (pools: string): string => `Withdraw the offer of the role of admin of ${pools}`;
    return planCalls(context, open, offerSteps(context, ZeroAddress), describe);
  },
);

/**
 * Takes the roles that are offered to the sender. It throws if there is none, unless the sender has them all already.
 *
 * @example
 * const { engines } = await acceptAdmin(exchange); // ["range", "bins"]
 */
export const acceptAdmin: Action<EngineOption, AdminChange> = defineAction({ engine }, async (context, options) => {
  const { account, clamm, factory } = context;
  const [admins, offers] = await Promise.all([readAdmins(context), readOffers(context)]);
  const wanted = enginesIn(options).filter((each) => admins[each] !== account);
  const due = wanted.filter((each) => offers[each] === account);
  if (wanted.length > 0 && due.length === 0) {
    const open = wanted.map((each) => offers[each]).filter((offer) => offer !== undefined);
    if (open.length === 0) throw tooOld(wanted);
    throw contractError("NotPendingAdmin", account, open.find((offer) => offer !== ZeroAddress) ?? ZeroAddress);
  }
  const steps = {
    range: clamm.interface.encodeFunctionData("acceptAdmin"),
    bins: factory.interface.encodeFunctionData("acceptOwnership"),
  };
  return planCalls(context, due, steps, (pools) => `Become the admin of ${pools}`);
});

export async function readOffers({ clamm, factory }: View): Promise<Offers> {
  const [range, bins] = await Promise.all([ifPresent(clamm.pendingAdmin()), ifPresent(factory.pendingOwner())]);
  return { range, bins };
}

async function requireOffers(view: View, options: EngineOption): Promise<Offers> {
  const offers = await readOffers(view);
  const old = enginesIn(options).filter((each) => offers[each] === undefined);
  if (old.length > 0) throw tooOld(old);
  return offers;
}

function tooOld(engines: Engine[]): TickworkError {
  return new TickworkError(
    "InvalidOption",
    `In this deployment, ${poolsOf(engines)} are of a release that cannot offer the admin's role.`,
    phrase`Their admin can hand it over in one step with ${term.function("transferAdmin")}, which cannot be undone.`,
  );
}

function offerSteps({ clamm, factory }: Context, recipient: string): Record<Engine, string> {
  return {
    range: clamm.interface.encodeFunctionData("offerAdmin", [recipient]),
    bins: factory.interface.encodeFunctionData("offerOwnership", [recipient]),
  };
}
