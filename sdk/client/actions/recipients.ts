import { resolveAddress, ZeroAddress, type Addressable } from "ethers";
import type { OptionalName } from "../../abi/contracts";
import { contractError } from "../../abi/reverts";
import type { Context } from "./plan";

/** A proposal can spend what these hold, and use their roles. */
const GOVERNANCE: string[] = ["governor", "timelock"] satisfies OptionalName[];

/** Whether money or a role given to an address is lost. Each contract refuses itself, but knows none of the others. */
export function isSink({ exchange }: Context, address: string): boolean {
  const contracts = Object.entries(exchange.addresses).filter(([name]) => !GOVERNANCE.includes(name));
  const tokens = exchange.trustedTokens.map((token) => token.address);
  return [ZeroAddress, ...contracts.map(([, each]) => each), ...tokens].includes(address);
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
