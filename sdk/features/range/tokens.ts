// The range pools' own ERC-721, whose tokens are positions and orders.
import type { NftStructOutput } from "../../../typechain-types/contracts/interfaces/IClamm";
import type { Call, Context } from "../../client/actions/plan";
import { readPages } from "../../client/batching";
import { ifPresent, type View } from "../../client/view";
import type { Ticks } from "./ranges";

export type Nft = NftStructOutput;

/** The contracts' enum, as a view gives it. */
export const NftKind = { Position: 0n, SellsX: 1n, SellsY: 2n } as const;

/** The most that the contracts give. It leaves the reader the gas to return a page. */
export const PAGE = 200;

/** Every token of an owner. Range pools that are too old to have tokens give none. */
export async function readNfts({ clamm }: View, owner: string): Promise<Nft[]> {
  const total = (await ifPresent(clamm.balanceOf(owner))) ?? 0n;
  return readPages(total, PAGE, async (start) => (await clamm.getNfts(owner, PAGE, start)).nfts);
}

/** The token with this id, if there is one. */
export function findNft({ clamm }: View, id: bigint): Promise<Nft | undefined> {
  return ifPresent(clamm.getNft(id));
}

export function isOrder({ kind }: Nft): boolean {
  return kind !== NftKind.Position;
}

/** The end of a sentence about an id that its reader does not own. */
export function whose(nft: Nft | undefined): string {
  return nft ? `, which belongs to ${nft.owner}` : "";
}

export function ticksOf({ lowerTick, upperTick }: Nft): Ticks {
  return { lowerTick: Number(lowerTick), upperTick: Number(upperTick) };
}

/** It fails if the recipient is a contract that does not take such tokens. That cannot be a step of a batch. */
export function transferCall({ exchange, account }: Context, id: bigint, recipient: string): Call {
  const contract = exchange.contracts.clamm;
  const step = contract.interface.encodeFunctionData("safeTransferFrom(address,address,uint256)", [
    account,
    recipient,
    id,
  ]);
  return { contract, steps: [step] };
}
