/** A chain that Tickwork knows by name. It runs on others too. */
export interface Chain {
  readonly id: number;
  readonly name: string;
  /** The symbol of its native coin. */
  readonly coin: string;
  /** A testnet's name after `--network`, on the command line and in Hardhat. */
  readonly network?: string;
  /** Where Etherscan shows that testnet. */
  readonly explorer?: string;
}

/** What the coin is called until its chain or its user says otherwise. */
export const DEFAULT_COIN = "ETH";

const LOCAL = "a local chain";

type Row = [id: number, name: string, coin: string, network?: string, explorerHost?: string];

const ROWS: Row[] = [
  [1, "Ethereum", "ETH"],
  [10, "OP Mainnet", "ETH"],
  [25, "Cronos", "CRO"],
  [56, "BNB Chain", "BNB"],
  [100, "Gnosis", "xDAI"],
  [130, "Unichain", "ETH"],
  [137, "Polygon", "POL"],
  [143, "Monad", "MON"],
  [146, "Sonic", "S"],
  [204, "opBNB", "BNB"],
  [999, "HyperEVM", "HYPE"],
  [5_000, "Mantle", "MNT"],
  [8_453, "Base", "ETH"],
  [42_161, "Arbitrum One", "ETH"],
  [42_220, "Celo", "CELO"],
  [43_114, "Avalanche", "AVAX"],
  [59_144, "Linea", "ETH"],
  [80_094, "Berachain", "BERA"],
  [534_352, "Scroll", "ETH"],

  [11_155_111, "Sepolia", "ETH", "sepolia", "sepolia.etherscan.io"],
  [560_048, "Hoodi", "ETH", "hoodi", "hoodi.etherscan.io"],
  [84_532, "Base Sepolia", "ETH", "base-sepolia", "sepolia.basescan.org"],
  [11_155_420, "OP Sepolia", "ETH", "op-sepolia", "sepolia-optimism.etherscan.io"],
  [421_614, "Arbitrum Sepolia", "ETH", "arbitrum-sepolia", "sepolia.arbiscan.io"],
  [97, "BNB Chain Testnet", "BNB", "bnb-testnet", "testnet.bscscan.com"],
  [80_002, "Polygon Amoy", "POL", "amoy", "amoy.polygonscan.com"],
  [43_113, "Avalanche Fuji", "AVAX", "fuji", "testnet.snowscan.xyz"],

  [1_337, LOCAL, "ETH"],
  [31_337, LOCAL, "ETH"],
];

/**
 * The chains whose coins Tickwork can name.
 *
 * @example
 * const testnets = CHAINS.filter(({ network }) => network);
 */
export const CHAINS: readonly Chain[] = ROWS.map(([id, name, coin, network, host]) => ({
  id,
  name,
  coin,
  ...(network && { network, explorer: `https://${host}` }),
}));

/**
 * The chain with an id, if it is one of `CHAINS`.
 *
 * @example
 * chainOf(56)?.coin; // "BNB"
 */
export function chainOf(id: number): Chain | undefined {
  return CHAINS.find((chain) => chain.id === id);
}

/** The coin's symbol: the one chosen, as in a record, or else that of the chain. */
export function coinSymbolOf({ chainId, coinSymbol }: { chainId: number; coinSymbol?: string }): string {
  return coinSymbol ?? chainOf(chainId)?.coin ?? DEFAULT_COIN;
}

/**
 * Whether a chain id is one that Hardhat, Anvil or Ganache gives a local chain.
 *
 * @example
 * const mustAsk = !isDevelopmentChain(exchange.chainId);
 */
export function isDevelopmentChain(id: number): boolean {
  return chainOf(id)?.name === LOCAL;
}
