import { Contract, solidityPacked, ZeroAddress } from "ethers";
import { deployArtifact, readArtifact, send, type Artifact } from "../peers";
import { NATIVE, type Account, type World } from "../world";
import {
  amountLimit,
  coinForSwap,
  DEADLINE,
  hasRange,
  openingSqrtPrice,
  sqrtPriceAt,
  type Market,
  type Stake,
  type Venue,
} from "./venue";

const ALL = 2n ** 128n - 1n;

/** A fee has one spacing in v3, so spacing 1 takes the next fee up. */
const FEES = { 60: 3000, 1: 3001 };

function artifact(packageName: "core" | "periphery", name: string): Artifact {
  return readArtifact(`@uniswap/v3-${packageName}/artifacts/contracts/${name}.sol/${name}.json`);
}

/** Uniswap v3, through its own router and position manager. */
export async function deployV3(world: World): Promise<Venue> {
  const { admin, wrapped } = world;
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
  for (const spender of [router, manager]) await world.approve(spender);

  const keyOf = ({ tokenX, tokenY, spacing }: Market): [string, string, number] => [
    tokenX === NATIVE ? wrapped : tokenX,
    tokenY,
    FEES[spacing],
  ];
  const poolOf = async (market: Market): Promise<Contract> =>
    new Contract(await factory.getFunction("getPool")(...keyOf(market)), poolAbi, admin);

  async function idOf(account: Account, stake: Stake): Promise<bigint> {
    for (let index = 0; ; index++) {
      const id = await manager.getFunction("tokenOfOwnerByIndex")(account, index);
      const { tickLower, tickUpper } = await manager.getFunction("positions")(id);
      if (hasRange(stake, tickLower, tickUpper)) return id;
    }
  }

  /** The manager takes token amounts where the other venues take liquidity. */
  async function amountsFor(market: Market, { lower, upper, liquidity }: Stake): Promise<bigint[]> {
    const { sqrtPriceX96 } = await (await poolOf(market)).getFunction("slot0")();
    const [low, high] = [sqrtPriceAt(lower), sqrtPriceAt(upper)];
    const price = Math.min(Math.max(Number(sqrtPriceX96) / 2 ** 96, low), high);
    return [1 / price - 1 / high, price - low].map((perUnit) => BigInt(Math.ceil(perUnit * Number(liquidity))));
  }

  return {
    createPool: (market) =>
      send(manager, admin, "createAndInitializePoolIfNecessary", ...keyOf(market), openingSqrtPrice(market, 2n ** 96n)),
    async configure(market) {
      if (market.protocolShare) await send(await poolOf(market), admin, "setFeeProtocol", 10, 10);
    },
    currentTick: async (market) => Number((await (await poolOf(market)).getFunction("slot0")()).tick),
    async open(account, market, stake) {
      const range = [stake.lower, stake.upper, ...(await amountsFor(market, stake))];
      return send(manager, account, "mint", [...keyOf(market), ...range, 0, 0, account.address, DEADLINE]);
    },
    async add(account, market, stake) {
      const amounts = await amountsFor(market, stake);
      return send(manager, account, "increaseLiquidity", [await idOf(account, stake), ...amounts, 0, 0, DEADLINE]);
    },
    claim: async (account, _market, stake) =>
      send(manager, account, "collect", [await idOf(account, stake), account.address, ALL, ALL]),
    async close(account, _market, stake) {
      const id = await idOf(account, stake);
      const { liquidity } = await manager.getFunction("positions")(id);
      return send(manager, account, "multicall", [
        manager.interface.encodeFunctionData("decreaseLiquidity", [[id, liquidity, 0, 0, DEADLINE]]),
        manager.interface.encodeFunctionData("collect", [[id, account.address, ALL, ALL]]),
        manager.interface.encodeFunctionData("burn", [id]),
      ]);
    },
    swap(account, market, order) {
      const [x, y, fee] = keyOf(market);
      const pair = order.xToY ? [x, y] : [y, x];
      const params = [...pair, fee, account.address, DEADLINE, order.amount, amountLimit(order), 0];
      const name = order.exactIn ? "exactInputSingle" : "exactOutputSingle";
      return send(router, account, name, params, { value: coinForSwap(market, order) });
    },
    swapRoute(account, markets, amount) {
      const parts = markets.flatMap((market, hop) => {
        const [x, y, fee] = keyOf(market);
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
