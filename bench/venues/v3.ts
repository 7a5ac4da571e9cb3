import { Contract, solidityPacked, ZeroAddress } from "ethers";
import { deployArtifact, readArtifact, send, type Artifact } from "../peers";
import { NATIVE, type Account, type Environment } from "../environment";
import {
  amountLimit,
  coinForSwap,
  DEADLINE,
  hasRange,
  openingSqrtPrice,
  sqrtPriceAt,
  type PoolSpec,
  type Position,
  type Venue,
} from "./venue";

const ALL = 2n ** 128n - 1n;

/** A fee has one spacing in v3, so spacing 1 takes the next fee up. */
const FEES = { 60: 3000, 1: 3001 };

function artifact(packageName: "core" | "periphery", name: string): Artifact {
  return readArtifact(`@uniswap/v3-${packageName}/artifacts/contracts/${name}.sol/${name}.json`);
}

/** Uniswap v3, through its own router and position manager. */
export async function deployV3(env: Environment): Promise<Venue> {
  const { admin, wrapped } = env;
  const factory = await deployArtifact(artifact("core", "UniswapV3Factory"), admin);
  const router = await deployArtifact(artifact("periphery", "SwapRouter"), admin, factory, wrapped);
  const manager = await deployArtifact(
    artifact("periphery", "NonfungiblePositionManager"),
    admin,
    factory,
    wrapped,
    ZeroAddress,
  );
  const poolAbi = artifact("core", "UniswapV3Pool").abi;
  await send(factory, admin, "enableFeeAmount", FEES[1], 1);
  for (const spender of [router, manager]) await env.approve(spender);

  const keyOf = ({ tokenX, tokenY, spacing }: PoolSpec): [string, string, number] => [
    tokenX === NATIVE ? wrapped : tokenX,
    tokenY,
    FEES[spacing],
  ];
  const poolOf = async (pool: PoolSpec): Promise<Contract> =>
    new Contract(await factory.getFunction("getPool")(...keyOf(pool)), poolAbi, admin);

  async function idOf(account: Account, position: Position): Promise<bigint> {
    for (let index = 0; ; index++) {
      const id = await manager.getFunction("tokenOfOwnerByIndex")(account, index);
      const { tickLower, tickUpper } = await manager.getFunction("positions")(id);
      if (hasRange(position, tickLower, tickUpper)) return id;
    }
  }

  /** The manager takes token amounts where the other venues take liquidity. */
  async function amountsFor(pool: PoolSpec, { lower, upper, liquidity }: Position): Promise<bigint[]> {
    const { sqrtPriceX96 } = await (await poolOf(pool)).getFunction("slot0")();
    const low = sqrtPriceAt(lower);
    const high = sqrtPriceAt(upper);
    const price = Math.min(Math.max(Number(sqrtPriceX96) / 2 ** 96, low), high);
    return [1 / price - 1 / high, price - low].map((perUnit) => BigInt(Math.ceil(perUnit * Number(liquidity))));
  }

  return {
    createPool: (pool) =>
      send(manager, admin, "createAndInitializePoolIfNecessary", ...keyOf(pool), openingSqrtPrice(pool, 2n ** 96n)),
    async configure(pool) {
      if (pool.protocolShare) await send(await poolOf(pool), admin, "setFeeProtocol", 10, 10);
    },
    currentTick: async (pool) => Number((await (await poolOf(pool)).getFunction("slot0")()).tick),
    async open(account, pool, position) {
      const range = [position.lower, position.upper, ...(await amountsFor(pool, position))];
      return send(manager, account, "mint", [...keyOf(pool), ...range, 0, 0, account.address, DEADLINE]);
    },
    async add(account, pool, position) {
      const amounts = await amountsFor(pool, position);
      return send(manager, account, "increaseLiquidity", [await idOf(account, position), ...amounts, 0, 0, DEADLINE]);
    },
    claim: async (account, _market, position) =>
      send(manager, account, "collect", [await idOf(account, position), account.address, ALL, ALL]),
    async close(account, _market, position) {
      const id = await idOf(account, position);
      const { liquidity } = await manager.getFunction("positions")(id);
      return send(manager, account, "multicall", [
        manager.interface.encodeFunctionData("decreaseLiquidity", [[id, liquidity, 0, 0, DEADLINE]]),
        manager.interface.encodeFunctionData("collect", [[id, account.address, ALL, ALL]]),
        manager.interface.encodeFunctionData("burn", [id]),
      ]);
    },
    swap(account, pool, order) {
      const [x, y, fee] = keyOf(pool);
      const pair = order.xToY ? [x, y] : [y, x];
      const params = [...pair, fee, account.address, DEADLINE, order.amount, amountLimit(order), 0];
      const name = order.exactIn ? "exactInputSingle" : "exactOutputSingle";
      return send(router, account, name, params, { value: coinForSwap(pool, order) });
    },
    swapRoute(account, pools, amount) {
      const parts = pools.flatMap((pool, hop) => {
        const [x, y, fee] = keyOf(pool);
        return hop === 0 ? [x, fee, y] : [fee, y];
      });
      const path = solidityPacked(
        parts.map((part) => (typeof part === "string" ? "address" : "uint24")),
        parts,
      );
      const minimum = amountLimit({ amount, exactIn: true });
      return send(router, account, "exactInput", [path, account.address, DEADLINE, amount, minimum]);
    },
  };
}
