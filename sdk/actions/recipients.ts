import { resolveAddress, ZeroAddress, type Addressable } from "ethers";
import { contractError } from "../errors/reverts";
import type { Context } from "./plan";

/** Whether money or a role given to an address is lost. Each contract refuses itself, but knows none of the others. */
export function isSink({ exchange }: Context, address: string): boolean {
  const tokens = exchange.trustedTokens.map((token) => token.address);
  return [ZeroAddress, ...Object.values(exchange.addresses), ...tokens].includes(address);
}

/** The account named, or else the sender. */
export async function recipientOf(context: Context, named: string | Addressable | undefined): Promise<string> {
  const recipient = await resolveAddress(named ?? context.account);
  if (isSink(context, recipient)) throw contractError("InvalidRecipient", recipient);
  return recipient;
}

/** The end of a message about a payment, if that goes to someone else. */
export function paidTo({ account }: Context, recipient: string): string {
  return recipient === account ? "" : `, paid to ${recipient}`;
}
