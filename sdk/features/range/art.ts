import { decodeBase64, toUtf8String, Utf8ErrorFuncs } from "ethers";
import { TickworkError } from "../../base/error";
import { phrase, term } from "../../base/phrase";
import { requireExtensions } from "../../client/extensions";
import { defineRead, type Read } from "../../client/view";
import { rangePositionId, type Id } from "../../values/ids";
import { findNft } from "./tokens";

/** What a wallet shows of a token. Its texts hold the symbols of the pool's tokens, which anyone can choose. */
export interface RangeArt {
  name: string;
  description: string;
  /** The picture, as the text of an SVG file. */
  svg: string;
  /** The token's `tokenURI`, which holds all of the above. */
  uri: string;
}

/**
 * The name and the picture of a position token or an order, whoever owns it.
 *
 * @example
 * writeFileSync("position.svg", (await getRangeArt(exchange, { id })).svg);
 */
export const getRangeArt: Read<{ id: Id }, RangeArt> = defineRead({ id: rangePositionId }, async (view, { id }) => {
  const [nft] = await Promise.all([findNft(view, id), requireExtensions(view, "position tokens")]);
  if (!nft) {
    const remedy = phrase`Check the id. A listed position becomes a token by ${term.function("wrapRangePosition")}.`;
    throw new TickworkError("UnknownPosition", `No position token or order has the id ${id}.`, remedy);
  }
  const uri = await view.clamm.tokenURI(id);
  const { name, description, image } = JSON.parse(textIn(uri)) as Record<"name" | "description" | "image", string>;
  return { name, description, svg: textIn(image), uri };
});

function textIn(dataUri: string): string {
  return toUtf8String(decodeBase64(dataUri.slice(dataUri.indexOf(",") + 1)), Utf8ErrorFuncs.replace);
}
