/** What a service may limit: the blocks and the addresses in one filter, and the requests that are made together. */
export type Limit = "blocks" | "addresses" | "together";

const FEWEST_ANSWERS_BEFORE_GROWTH = 4;

/**
 * How much to ask of a node at once. No node says what it allows, so a limit is halved when it is met. A busy stretch
 * of the chain passes, so it is doubled again later, and less and less often while that fails.
 */
export class LogLimits {
  readonly now: Record<Limit, number>;
  /** Whether the limits have changed since the last answer. One request is then enough to try them. */
  isUntried = false;
  private hasGrown = false;
  private answers = 0;
  private answersBeforeGrowth = FEWEST_ANSWERS_BEFORE_GROWTH;

  constructor(private readonly most: Record<Limit, number>) {
    this.now = { ...most };
  }

  /** @param refused How much was asked for. */
  halve(limit: Limit, refused: number): void {
    this.now[limit] = Math.max(1, Math.floor(refused / 2));
    if (this.hasGrown) this.answersBeforeGrowth *= 2;
    this.hasGrown = false;
    this.isUntried = true;
    this.answers = 0;
  }

  /** Call it after each round of requests that were all answered. */
  noteAnswer(): void {
    if (this.hasGrown && !this.isUntried) {
      this.hasGrown = false;
      this.answersBeforeGrowth = FEWEST_ANSWERS_BEFORE_GROWTH;
    }
    this.isUntried = false;
    const lowered = (Object.keys(this.most) as Limit[]).filter((limit) => this.now[limit] < this.most[limit]);
    if (lowered.length === 0 || ++this.answers < this.answersBeforeGrowth) return;
    for (const limit of lowered) this.now[limit] = Math.min(2 * this.now[limit], this.most[limit]);
    this.hasGrown = this.isUntried = true;
    this.answers = 0;
  }
}
