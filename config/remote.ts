import type { Settings } from "./env";

/** What a remote network needs. A value is missing exactly when `problems` says why. */
export interface Remote {
  url?: string;
  privateKey?: string;
  problems: string[];
}

/** A private key is a number from 1 to one below this: the order of the secp256k1 curve. */
const CURVE_ORDER = 0xfffffffffffffffffffffffffffffffebaaedce6af48a03bbfd25e8cd0364141n;

/** No problem repeats a value, since both are secrets. */
export function readRemote({ RPC_URL: url, PRIVATE_KEY: key }: Settings): Remote {
  const remote: Remote = { problems: [] };

  if (url === undefined) remote.problems.push("RPC_URL is not set");
  else if (/^https?:\/\/\S+$/i.test(url) && URL.canParse(url)) remote.url = new URL(url).href;
  else remote.problems.push("RPC_URL is not an http:// or https:// address");

  const digits = key?.toLowerCase().replace(/^0x/, "");
  if (digits === undefined) remote.problems.push("PRIVATE_KEY is not set");
  else if (isPrivateKey(digits)) remote.privateKey = `0x${digits}`;
  else remote.problems.push("PRIVATE_KEY is not a valid key of 64 hex digits");

  return remote;
}

function isPrivateKey(digits: string): boolean {
  return /^[0-9a-f]{64}$/.test(digits) && BigInt(`0x${digits}`) > 0n && BigInt(`0x${digits}`) < CURVE_ORDER;
}
