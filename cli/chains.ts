export const LOCAL_PORT = 8_545;
export const LOCAL_NODE = `http://127.0.0.1:${LOCAL_PORT}`;

/** Whether a chain id is one that Hardhat, Anvil or Ganache gives a local chain. */
export function isDevelopmentChain(chainId: number): boolean {
  return chainId === 31_337 || chainId === 1_337;
}
