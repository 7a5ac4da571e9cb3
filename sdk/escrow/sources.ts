import type { Signer } from "ethers";
import { connectBinPool } from "../bins/pools";
import type { BinFactory } from "../bins/types";
import type { Clamm } from "../clamm/connect";
import type { PoolKey } from "../clamm/types";

/** A pool as a sweep sees it. */
export interface Source<Id> {
  id: Id;
  tokens: [string, string];
  /** Whether it holds fees for the distributor. */
  isDue: boolean;
}

const PAGE = 500;

export async function listRangePools(clamm: Clamm, receiver: string): Promise<Source<PoolKey>[]> {
  const [, count] = await clamm.getPoolKeys(0, 0);
  const keys = await readPages(count, async (start) => (await clamm.getPoolKeys(PAGE, start))[0]);
  const sources: Source<PoolKey>[] = [];
  for (const { tokenX, tokenY, feeTier: tier } of keys) {
    const feeTier = { fee: tier.fee, tickSpacing: Number(tier.tickSpacing) };
    const pool = await clamm.getPool(tokenX, tokenY, feeTier);
    const isDue = pool.feeReceiver === receiver && pool.feeProtocolTokenX + pool.feeProtocolTokenY > 0n;
    sources.push({ id: { tokenX, tokenY, feeTier }, tokens: [tokenX, tokenY], isDue });
  }
  return sources;
}

export async function listBinPools(signer: Signer, factory: BinFactory, receiver: string): Promise<Source<string>[]> {
  const [open, permissioned] = [factory["lookup(uint256,uint256)"], factory["lookupPermissioned(uint256,uint256)"]];
  const ids = [
    ...(await readPages(await factory.poolCount(), (start) => open(start, start + PAGE))),
    ...(await readPages(await factory.poolPermissionedCount(), (start) => permissioned(start, start + PAGE))),
  ];
  const isReceiver = (await factory.protocolFeeReceiver()) === receiver;
  const sources: Source<string>[] = [];
  for (const id of ids) {
    const pool = connectBinPool(id, signer);
    const [a, b, feeA, feeB] = await Promise.all([
      pool.tokenA(),
      pool.tokenB(),
      pool.protocolFeeA(),
      pool.protocolFeeB(),
    ]);
    sources.push({ id, tokens: [a, b], isDue: isReceiver && feeA + feeB > 0n });
  }
  return sources;
}

async function readPages<T>(count: bigint, read: (start: number) => Promise<T[]>): Promise<T[]> {
  const entries: T[] = [];
  for (let start = 0; start < count; start += PAGE) entries.push(...(await read(start)));
  return entries;
}
