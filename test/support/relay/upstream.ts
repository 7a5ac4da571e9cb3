export interface Call {
  id?: number;
  method: string;
  params: unknown[];
}

export interface Answer {
  result?: unknown;
  error?: { code: number; message: string };
}

/** The honest node behind a relay. */
export class Upstream {
  /** From just before the last transaction. */
  private last?: { snapshot: unknown; call: Call };
  private reorganising: Promise<unknown> = Promise.resolve();

  constructor(private readonly url: string) {}

  async ask(call: Call): Promise<Answer> {
    await this.reorganising;
    return this.post(call);
  }

  async result<Result>(method: string, ...params: unknown[]): Promise<Result> {
    return (await this.ask({ method, params })).result as Result;
  }

  /** Passes a transaction on, so that `reorganise` can take its block back. */
  async sendUndoably(call: Call): Promise<Answer> {
    this.last = undefined;
    const snapshot = await this.result("evm_snapshot");
    const answer = await this.ask(call);
    if (answer.result) this.last = { snapshot, call };
    return answer;
  }

  /**
   * Replaces the blocks from that of the last transaction on, with a branch that has it one block later.
   *
   * @returns Whether there was one to replace.
   */
  async reorganise(): Promise<boolean> {
    const { last } = this;
    if (!last) return false;
    this.last = undefined;
    const mine = { method: "evm_mine", params: [] };
    this.reorganising = this.reorganising.then(async () => {
      for (const call of [mine, { method: "evm_revert", params: [last.snapshot] }, mine, last.call, mine]) {
        await this.post(call);
      }
    });
    await this.reorganising;
    return true;
  }

  private async post({ method, params }: Call): Promise<Answer> {
    const body = JSON.stringify({ jsonrpc: "2.0", id: 1, method, params });
    const response = await fetch(this.url, { method: "POST", headers: { "content-type": "application/json" }, body });
    const { result, error } = (await response.json()) as Answer;
    return error ? { error } : { result };
  }
}
