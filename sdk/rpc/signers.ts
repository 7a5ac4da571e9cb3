// The kinds of signer, told apart by what they have, since a program may hold a second copy of ethers.
import type { BaseWallet, NonceManager, Provider, Signer, SigningKey } from "ethers";
import { TickworkError } from "../base/error";

/** Throws unless it is given a signer that is connected to a chain. */
export function providerOf(signer: Signer): Provider {
  if (typeof signer?.sendTransaction !== "function" || !signer.provider) {
    const sentence = "The first argument must be a signer with a provider.";
    throw new TickworkError("NoSigner", sentence, "Pass one such as new Wallet(key, provider).");
  }
  return signer.provider;
}

/** The key of a signer that has it in memory, and signs just what it is given. */
export function keyOf(signer: Signer): SigningKey | undefined {
  return (unmanaged(signer) as Partial<BaseWallet>).signingKey;
}

/** Whether a signer hands a request on, to a wallet or a node that may change its nonce and prices, or wrap it. */
export function choosesForItself(signer: Signer): boolean {
  return "sendUncheckedTransaction" in unmanaged(signer);
}

/** Whether a person is asked to confirm each request. Only ethers' provider for a browser's wallet has this method. */
export function asksItsUser(signer: Signer): boolean {
  return "hasSigner" in providerOf(signer);
}

export function managerOf(signer: Signer): NonceManager | undefined {
  return "increment" in signer && "signer" in signer ? (signer as NonceManager) : undefined;
}

/** The signer within a `NonceManager`, which would put its own count in place of any nonce that it is given. */
export function unmanaged(signer: Signer): Signer {
  return managerOf(signer)?.signer ?? signer;
}
