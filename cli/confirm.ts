import { TickworkError } from "../sdk";
import { isDevelopmentChain } from "./chains";
import type { Text } from "./output/terminal";
import type { Cli } from "./session";

/**
 * Shows what is about to be sent, and throws unless the user agrees. With `--dry-run` that is the command's result.
 *
 * @returns Whether to send it.
 */
export async function confirm(
  { terminal, options }: Cli,
  chainId: number,
  json: unknown,
  text: Text,
): Promise<boolean> {
  if (options.dryRun) {
    terminal.result(json, (palette) => [...text(palette), "This is a dry run, so nothing was sent."]);
    return false;
  }
  const mustAsk = !options.yes && (terminal.canAsk || !isDevelopmentChain(chainId));
  if (mustAsk && !terminal.canAsk) {
    const sentence = `There is no terminal to ask before spending on chain ${chainId}.`;
    throw new TickworkError("Declined", sentence, "Add --yes to send, or --dry-run to look first.");
  }
  if (mustAsk || !terminal.isJson) terminal.show(text, mustAsk);
  if (!mustAsk || (await terminal.ask(`Send it on chain ${chainId}?`))) return true;
  throw new TickworkError("Declined", "The answer was not yes.", "Nothing was sent.");
}
