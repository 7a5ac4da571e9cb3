import { EventLog, type ContractTransactionResponse } from "ethers";

const TEXT_WIDTH = 76;

/** A mined transaction. */
export interface Outcome {
  gas: bigint;
  /** The arguments of the first event of a name. */
  event<Args>(name: string): Args;
}

export async function mined(sent: Promise<ContractTransactionResponse>): Promise<Outcome> {
  const receipt = await (await sent).wait();
  if (!receipt) throw new Error("A transaction of the tour was not mined.");
  return {
    gas: receipt.gasUsed,
    event<Args>(name: string) {
      const log = receipt.logs.find((entry) => entry instanceof EventLog && entry.eventName === name);
      if (!(log instanceof EventLog)) throw new Error(`The transaction has no ${name} event.`);
      return log.args as unknown as Args;
    },
  };
}

export function heading(title: string): void {
  console.log(`\n${title}`);
}

/** One line of the tour, with its transaction's gas in a column on the right. */
export function say(text: string, outcome?: Pick<Outcome, "gas">): void {
  const gas = outcome && `${outcome.gas.toLocaleString("en-US")} gas`.padStart(13);
  console.log(`  ${gas ? text.padEnd(TEXT_WIDTH) + gas : text}`);
}
