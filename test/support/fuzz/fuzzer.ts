import { Violation } from "../random/assertions";
import { Chain } from "./chain";
import type { Episode } from "./episode";
import { checkLeftovers, everyoneLeaves } from "./exit";
import { WHOLE_PROTOCOL, type Mix } from "./operations";
import { play } from "./play";
import { Rolls } from "./rolls";
import { shrink } from "./shrink";
import { deployStage, type Stage } from "./stage";
import type { Tally } from "./tally";
import { describeCall } from "./transcript";
import { World, type Call } from "./world";

export interface Failure {
  /** The episode, up to the step that failed. */
  episode: Episode;
  error: Error;
}

interface Watchers {
  tally?: Tally;
  /** Gets a line for each call. */
  transcript?: string[];
}

/** Seconds before a step. With none, it shares its second with the step before it, as in one block. */
const PAUSES = [0, 0, 0, 0, 1, 2, 12, 3_600];

const kindOf = (error: Error) => (error instanceof Violation ? error.property : error.message);

/** Plays episodes, each from a fresh deployment. */
export class Fuzzer {
  /** Each has a chain to itself, since Anvil hashes all that a chain holds for every block. */
  private readonly stages = new Map<boolean, Stage>();
  private readonly chains: Chain[] = [];

  async stop() {
    this.stages.clear();
    for (const chain of this.chains.splice(0)) await chain.stop();
  }

  async run(episode: Episode, mix = WHOLE_PROTOCOL, watchers: Watchers = {}): Promise<Failure | undefined> {
    const { upgradeable, extreme, steps } = episode;
    const world = new World(await this.stage(upgradeable), extreme);
    const { chain } = world.stage;
    const restore = await chain.snapshot();

    let taken = 0;
    try {
      for (const [name, number] of steps) {
        taken++;
        const rolls = new Rolls(String(number));
        chain.now += rolls.pick(PAUSES);
        const call = await mix[name][0](world, rolls);
        await (call ? playWatched(world, call, watchers) : world.check());
      }
      await world.check(true);
      await finish(world, watchers);
      return undefined;
    } catch (error) {
      return { episode: { ...episode, steps: steps.slice(0, taken) }, error };
    } finally {
      await restore();
    }
  }

  /** Drops steps for as long as the same property fails, until none can go or the time is up. */
  async shrink(failure: Failure, mix: Mix, seconds: number): Promise<Failure> {
    let smallest = failure;
    const deadline = Date.now() + seconds * 1000;
    await shrink(failure.episode.steps, async (steps) => {
      if (Date.now() > deadline) return undefined;
      const found = await this.run({ ...failure.episode, steps }, mix);
      if (!found || kindOf(found.error) !== kindOf(failure.error)) return undefined;
      smallest = found;
      return found.episode.steps;
    });
    return smallest;
  }

  /** Plays an episode again, and tells each call and how it ended. */
  async narrate(episode: Episode, mix = WHOLE_PROTOCOL) {
    const transcript: string[] = [];
    const failure = await this.run(episode, mix, { transcript });
    // An error that is no violation is the fuzzer's own, and its stack says where.
    const ending = failure && (failure.error instanceof Violation ? failure.error.message : failure.error.stack);
    return { failure, text: [...transcript, ending ?? "Every property held."].join("\n") };
  }

  private async stage(upgradeable: boolean) {
    if (!this.stages.has(upgradeable)) {
      this.chains.push(await Chain.start());
      this.stages.set(upgradeable, await deployStage(this.chains.at(-1), upgradeable));
    }
    return this.stages.get(upgradeable);
  }
}

async function playWatched(world: World, call: Call, { tally, transcript }: Watchers) {
  transcript?.push(describeCall(world, call));
  const refusal = await play(world, call);
  if (refusal) transcript?.push(`${transcript.pop()}: refused with ${refusal}`);
  tally?.count(call, refusal, world.sightings);
  world.sightings.length = 0;
  return refusal;
}

async function finish(world: World, watchers: Watchers) {
  watchers.transcript?.push("Everyone leaves:");
  for (const call of everyoneLeaves(world, new Rolls(String(world.now)))) {
    const refusal = await playWatched(world, call, watchers);
    if (refusal) throw new Violation("Everyone can leave [I2]", `${call.method} is refused with ${refusal}`);
  }
  await world.check(true);
  await world.escrow.checkHistory(world);
  checkLeftovers(world);
}
