import { explainError, formatDuration, TickworkError } from "../../sdk";
import { isDevelopmentChain } from "../chains";
import { clockOf } from "../clock";
import { confirm } from "../confirm";
import * as read from "../inputs";
import { misuse } from "../misuse";
import { plain } from "../output/json";
import { timeText } from "../output/values";
import { Session, type Cli } from "../session";

/** Time cannot be moved back, and no lockup or budget lasts longer. */
const LONGEST = read.duration("10 years", "The limit");

export async function skip(cli: Cli, input: { duration: string }): Promise<void> {
  const seconds = read.duration(input.duration, "The duration");
  if (seconds === 0n || seconds > LONGEST) {
    throw misuse("The duration must be from a second to ten years.", "Write it as skip 1week.");
  }
  const { provider, chainId } = await Session.open(cli);
  if (!isDevelopmentChain(chainId))
    throw cannotSkip(`Chain ${chainId} is no local chain, so its time cannot be moved.`);

  const clock = clockOf(provider);
  const end = BigInt(await clock.now()) + seconds;
  const time = new Date(Number(end) * 1_000);
  const title = `Skip ${formatDuration(seconds)}, to ${timeText(time)}.`;
  if (!(await confirm(cli, chainId, plain({ sent: false, time }), ({ bold }) => [bold(title)]))) return;
  await clock.waitUntil(end).catch((error: unknown) => {
    throw cannotSkip(`The node did not move its time: ${explainError(error).reason ?? "it gave no reason"}.`);
  });
  cli.terminal.result(plain({ sent: true, time }), ({ green }) => [green("Done.")]);
}

function cannotSkip(sentence: string): TickworkError {
  return new TickworkError("NotSupported", sentence, "Use a chain that `tickwork node` runs.");
}
