import { pause } from "./requests";

const SHORTEST_WAIT = 100;
const LONGEST_WAIT = 4_000;

/** Waits that grow longer, within a number of seconds from now. */
export class Backoff {
  private readonly start = Date.now();

  constructor(private readonly seconds: number) {}

  get isOver(): boolean {
    return this.hasLasted(this.seconds);
  }

  hasLasted(seconds: number): boolean {
    return Date.now() - this.start >= seconds * 1_000;
  }

  wait(): Promise<void> {
    return pause(Math.min(SHORTEST_WAIT + (Date.now() - this.start) / 4, LONGEST_WAIT));
  }
}
