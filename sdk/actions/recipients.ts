import { resolveAddress, type Addressable } from "ethers";
import { contractError } from "../errors/reverts";
import type { Context } from "./plan";

/** The account named, or else the sender. Each contract refuses only itself, but what another or a token gets is lost. */
export async function recipientOf(
  { account, exchange }: Context,
  named: string | Addressable | undefined,
): Promise<string> {
  const recipient = await resolveAddress(named ?? account);
  const sinks = [...Object.values(exchange.addresses), ...exchange.trustedTokens.map(({ address }) => address)];
  if (sinks.includes(recipient)) throw contractError("InvalidRecipient", recipient);
  return recipient;
}

/** The end of a message about a payment, if that goes to someone else. */
export function paidTo({ account }: Context, recipient: string): string {
  return recipient === account ? "" : `, paid to ${recipient}`;
}
