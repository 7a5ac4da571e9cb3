import { time } from "@nomicfoundation/hardhat-network-helpers";
import { ZeroHash } from "ethers";
import { WEEK, weekOf } from "./escrow/votes";
import { S } from "./exact";
import { abi, ANY_PRICE, encode, FAR_FUTURE, LIQUIDITY, TIER, type Exchange } from "./exchange";
import { ALL, depositOf, SAFE_TRANSFER, SAFE_TRANSFER_WITH_DATA } from "./nfts";
import { legOf, sizeOf, startOf } from "./packed";

export const FOR_HOLDER = ["borrow", "repayNative", "keepAsCredit", "checkTab"];
const TOKEN_ID = 3;
const ORDER_ID = 4;
const DEPOSIT = depositOf(-10, 10, 10_000n, 10_000n);
/** The chain's clock starts at the real time, so a meter can be extended to this. */
const COMING_WEEK = weekOf(Math.floor(Date.now() / 1_000)) + 26 * WEEK;
const FAILING = ["setCode", "flash", "createHookedPool"];
const NO_STEPS = ["multicall", "multicallNet", SAFE_TRANSFER, SAFE_TRANSFER_WITH_DATA];

/**
 * Arguments for every function of the exchange. Each call succeeds, sent by the admin, in the state that
 * `prepareEveryCall` leaves, except for `setCode`, whose target is no implementation, `flash` and `createHookedPool`,
 * whose caller must be a contract, and those of `FOR_HOLDER`, which need a tab.
 */
export function everyCall({ admin, carol, key, poolId, X, Y, Z }: Exchange): Record<string, unknown[]> {
  const route = [{ poolKey: key, xToY: true }];
  const order = [key, true, 10_000n, true, 0n];
  const packed = [startOf(key.tokenX), sizeOf(10_000n, 0n)];
  const leg = legOf(key.tokenY, key.feeTier);
  const handOver = [admin.address, carol.address, TOKEN_ID];
  return {
    swapOne: [...packed, leg],
    swapPath: [...packed, [leg]],
    swap: order,
    swapRoute: [10_000n, 0n, 0n, route],
    swapRouteTo: [route, 10_000n, true, 0n, carol.address, FAR_FUTURE],
    createPosition: [key, -10, 10, LIQUIDITY, ...ANY_PRICE],
    createPositionByAmounts: [key, DEPOSIT],
    addLiquidityByAmounts: [0, 10_000n, 10_000n, ...ANY_PRICE],
    changeLiquidity: [0, LIQUIDITY, true, ...ANY_PRICE],
    claimFee: [0],
    removePosition: [0],
    removePositionToCredit: [0, true, false],
    withdrawCredit: [X.target, 1n, carol.address],
    transferPosition: [0, carol.address],
    updatePositionSecondsPerLiquidity: [0],
    mintNft: [key, DEPOSIT, carol.address],
    reinvestNft: [TOKEN_ID, depositOf(-10, 50, 10_000n, 0n), admin.address],
    withdrawNft: [TOKEN_ID, ALL, 0n, 0n, admin.address],
    placeOrder: [key, true, 10_000n, 2n * S, carol.address],
    closeOrder: [ORDER_ID, 0n, 0n, admin.address],
    wrapPosition: [0, 1],
    transferFrom: handOver,
    [SAFE_TRANSFER]: handOver,
    [SAFE_TRANSFER_WITH_DATA]: [...handOver, "0x01"],
    approve: [carol.address, TOKEN_ID],
    setApprovalForAll: [carol.address, true],
    multicall: [[]],
    flash: ["0x"],
    multicallNet: [[]],
    borrow: [X.target, 1n, admin.address],
    repayNative: [],
    keepAsCredit: [X.target],
    checkTab: [X.target, 0n],
    checkDeadline: [FAR_FUTURE],
    checkPrice: [key, ...ANY_PRICE],
    checkPosition: [0, 1],
    applyPermit: [X.target, 1n, FAR_FUTURE, 27, ZeroHash, ZeroHash],
    withdrawAllWrappedNative: [Z.target],
    changeAdmin: [carol.address],
    offerAdmin: [carol.address],
    acceptAdmin: [],
    changeProtocolFee: [0n],
    changeDefaultFeeReceiver: [carol.address],
    changeFeeReceiver: [key, carol.address],
    withdrawProtocolFee: [key],
    withdrawProtocolFeeToCredit: [key],
    addFeeTier: [{ fee: 1n, tickSpacing: 1 }],
    addUntimedFeeTier: [{ fee: 1n, tickSpacing: 1 }],
    removeFeeTier: [TIER],
    createPool: [Y.target, Z.target, TIER, S, 0],
    createHookedPool: [Y.target, Z.target, TIER, S, 0],
    startClock: [key],
    extendOracle: [key, 1_860],
    extendMeter: [poolId, COMING_WEEK],
    settlePool: [key],
    setCode: [X.target],
    generation: [],
    getAdmin: [],
    pendingAdmin: [],
    getProtocolFee: [],
    getDefaultFeeReceiver: [],
    feeTierExist: [TIER],
    isUntimedFeeTier: [TIER],
    getFeeTiers: [],
    getPool: [X.target, Y.target, TIER],
    getExtensions: [key],
    getMeanTick: [poolId, 60],
    getSeconds: [poolId, admin.address, 1, 0, COMING_WEEK, 1],
    getIdleSeconds: [poolId, COMING_WEEK, 1],
    getMeterEnd: [poolId],
    keepsTime: [key],
    getPoolKeys: [10, 0],
    getHookedPoolKeys: [10, 0],
    getAllPoolsForPair: [X.target, Y.target],
    getPosition: [admin.address, 0],
    getAllPositions: [admin.address],
    getPositions: [admin.address, 10, 0],
    getUserPositionAmount: [admin.address],
    getPositionWithAssociates: [admin.address, 0],
    getCredit: [admin.address, X.target],
    getTab: [X.target],
    getNft: [TOKEN_ID],
    getNfts: [admin.address, 10, 0],
    tokenOfOwnerByIndex: [admin.address, 0],
    balanceOf: [admin.address],
    ownerOf: [TOKEN_ID],
    getApproved: [TOKEN_ID],
    isApprovedForAll: [admin.address, carol.address],
    tokenURI: [TOKEN_ID],
    name: [],
    symbol: [],
    supportsInterface: ["0x01ffc9a7"],
    quote: order,
    quoteRoute: [10_000n, route],
    quoteRouteByAmountOut: [10_000n, route],
    quoteRouteAtCap: [route, 10_000n, true],
    getTick: [key, 100],
    isTickInitialized: [key, 100],
    getSqrtPriceAtTick: [100],
    getLiquidityTicks: [key, [100]],
    getTickmap: [key, -100, 100, false],
  };
}

/** The calldata of each of those calls that can succeed, and whether it may be sent alone and as a step. */
export function workingCalls(exchange: Exchange) {
  return Object.entries(everyCall(exchange))
    .filter(([name]) => !FAILING.includes(name))
    .map(([name, args]) => ({
      name,
      data: encode(name, ...args),
      isView: abi.getFunction(name).constant,
      needsTab: FOR_HOLDER.includes(name),
      isStep: !NO_STEPS.includes(name),
    }));
}

/** Gives the admin tokens, a position that has earned fees, a position token, an order, a credit and an offer of its own role, and the pool an oracle and a meter. */
export async function prepareEveryCall({ admin, asAdmin, key, poolId, X, Y, sell }: Exchange) {
  for (const token of [X, Y]) {
    await token.mint(admin, LIQUIDITY);
    await token.approve(asAdmin, LIQUIDITY);
  }
  for (let i = 0; i < 2; i++) await asAdmin.createPosition(key, -100, 100, LIQUIDITY, ...ANY_PRICE);
  await asAdmin.removePositionToCredit(1, true, false);
  await asAdmin.mintNft(key, DEPOSIT, admin);
  await asAdmin.placeOrder(key, true, 10_000n, 2n * S, admin);
  for (const xToY of [true, false]) await sell(xToY, 10n ** 9n);
  await asAdmin.offerAdmin(admin);
  await asAdmin.extendOracle(key, 1_800);
  await asAdmin.extendMeter(poolId, COMING_WEEK - WEEK);
  await time.increase(120);
}
