// The kinds of signer, told apart by what they have, since a program may hold a second copy of ethers.
import type { BaseWallet, JsonRpcSigner, NonceManager, Provider, Signer, SigningKey } from "ethers";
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
  return (signer as Partial<BaseWallet>).signingKey;
}

/** Whether a signer hands a request on, to a wallet or a node that may change its nonce and prices, or wrap it. */
export function choosesForItself(signer: Signer): signer is JsonRpcSigner {
  return "sendUncheckedTransaction" in signer;
}

/** Whether a person is asked to confirm each request. Only ethers' provider for a browser's wallet has this method. */
export function asksItsUser(signer: Signer): boolean {
  return "hasSigner" in providerOf(signer);
}

/** A `NonceManager` counts even a transaction that fails, and its next would wait behind the gap, to run at any time. */
export function uncount(signer: Signer): void {
  (signer as Partial<NonceManager>).reset?.();
}
