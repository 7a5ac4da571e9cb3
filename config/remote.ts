import { BAD_KEY, BAD_URL, readPrivateKey, type Settings } from "../cli/settings";
import { isNodeUrl } from "../sdk/base/urls";

/** What a remote network needs. A value is missing exactly when `problems` says why. */
export interface Remote {
  url?: string;
  privateKey?: string;
  problems: string[];
}

export function readRemote({ RPC_URL: url, PRIVATE_KEY: key }: Settings, { needsKey } = { needsKey: true }): Remote {
  const remote: Remote = { problems: [] };

  if (url === undefined) remote.problems.push("RPC_URL is not set");
  else if (isNodeUrl(url)) remote.url = new URL(url).href;
  else remote.problems.push(`RPC_URL ${BAD_URL}`);

  const privateKey = key && readPrivateKey(key);
  if (privateKey) remote.privateKey = privateKey;
  else if (needsKey) remote.problems.push(key === undefined ? "PRIVATE_KEY is not set" : BAD_KEY);

  return remote;
}
