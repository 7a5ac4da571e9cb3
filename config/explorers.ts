import { Etherscan } from "@nomicfoundation/hardhat-verify/etherscan";
import type { EtherscanConfig } from "@nomicfoundation/hardhat-verify/types";
import { HardhatPluginError } from "hardhat/plugins";
import type { Network } from "hardhat/types";
import type { Settings } from "../cli/settings";
import { chainOf, isDevelopmentChain } from "../sdk/base/chains";
import { isNodeUrl } from "../sdk/base/urls";

/** One API serves all of Etherscan's chains. */
const ETHERSCAN_API = "https://api.etherscan.io/v2/api";
/** For the links that the plugin prints. It searches all of those chains. */
const ANY_CHAIN_SITE = "https://blockscan.com";

/** The plugin's settings for the network's chain. Each key goes only to its own explorer. */
export async function explorerFor(
  { name, provider }: Pick<Network, "name" | "provider">,
  { ETHERSCAN_API_KEY, EXPLORER_API_URL: apiURL, EXPLORER_API_KEY }: Settings,
): Promise<Pick<EtherscanConfig, "apiKey" | "customChains">> {
  const chain = { network: name, chainId: Number(await provider.send("eth_chainId")) };
  if (apiURL !== undefined) {
    if (!isNodeUrl(apiURL)) throw failure("EXPLORER_API_URL is not an http:// or https:// address.");
    const urls = { apiURL, browserURL: new URL(apiURL).origin };
    // The plugin sends a lone key to Etherscan whatever the URL, so this one goes under the network's name.
    return { apiKey: { [name]: EXPLORER_API_KEY ?? "none" }, customChains: [{ ...chain, urls }] };
  }

  if (ETHERSCAN_API_KEY === undefined) throw failure("Set ETHERSCAN_API_KEY, or else EXPLORER_API_URL.");
  if (isDevelopmentChain(chain.chainId)) {
    throw failure(`Chain ${chain.chainId} is a local one, which Etherscan cannot see. Set EXPLORER_API_URL.`);
  }
  const listed = await Etherscan.getCurrentChainConfig(name, provider, []).catch(() => undefined);
  const urls = { apiURL: ETHERSCAN_API, browserURL: chainOf(chain.chainId)?.explorer ?? ANY_CHAIN_SITE };
  return { apiKey: ETHERSCAN_API_KEY, customChains: [listed ?? { ...chain, urls }] };
}

/** Hardhat prints this kind of error without a stack trace. */
export function failure(message: string): Error {
  return new HardhatPluginError("tickwork", message);
}
