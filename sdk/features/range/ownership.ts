// Who holds a range position, and in which form.
import { defineAction, type Action } from "../../client/actions/action";
import { recipientOf } from "../../client/actions/recipients";
import { requireExtensions } from "../../client/extensions";
import { rangePositionId, type Id } from "../../values/ids";
import { account } from "../../values/options";
import type { TransferPositionOptions } from "../liquidity/options";
import { positionCall, wrapSteps } from "./calls";
import { loadRangePosition, type PositionKind } from "./positions";
import { warnOfUnclaimed } from "./rewards";
import { transferCall } from "./tokens";

export interface WrappedRangePosition extends PositionKind {
  id: bigint;
  /** False if it was a token already. */
  wasListed: boolean;
}

/**
 * Gives a range position away, with its unclaimed fees and rewards. A token is not given to a contract that cannot hold it.
 *
 * @example
 * await transferRangePosition(exchange, { id, recipient });
 */
export const transferRangePosition: Action<TransferPositionOptions, object> = defineAction(
  { id: rangePositionId, recipient: account },
  async (context, options) => {
    const loaded = await loadRangePosition(context, context.account, options);
    const { index, position } = loaded;
    const recipient = await recipientOf(context, options.recipient);
    const abi = context.clamm.interface;
    const call =
      index === undefined
        ? transferCall(context, position.id, recipient)
        : positionCall(context, loaded, [abi.encodeFunctionData("transferPosition", [index, recipient])]);
    const message = `Give range position ${position.id} to ${recipient}`;
    const warnings = await warnOfUnclaimed(context, loaded);
    return { calls: [call], warnings, expected: { result: {}, movements: [], message } };
  },
);

/**
 * Makes an ERC-721 token of a listed position, for good. It keeps its id and its fees. If it is a token already, this
 * sends nothing.
 *
 * @example
 * await wrapRangePosition(exchange, { id });
 */
export const wrapRangePosition: Action<{ id: Id }, WrappedRangePosition> = defineAction(
  { id: rangePositionId },
  async (context, { id }) => {
    await requireExtensions(context, "position tokens");
    const loaded = await loadRangePosition(context, context.account, { id });
    const wasListed = !loaded.position.isToken;
    const message = wasListed ? `Make a token of range position ${id}` : `Range position ${id} is a token already`;
    return {
      calls: wasListed ? [{ contract: context.exchange.contracts.clamm, steps: wrapSteps(context, loaded) }] : [],
      expected: { result: { id, isToken: true, wasListed }, movements: [], message },
    };
  },
);
