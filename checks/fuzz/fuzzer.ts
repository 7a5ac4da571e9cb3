import { Violation } from "../../test/support/random/assertions";
import type { Call } from "./call";
import { Chain } from "./chain";
import { DEFAULT_TOKENS, deploy, type Deployment } from "./deployment";
import type { Episode } from "./episode";
import { execute } from "./execute";
import { checkLeftovers, everyoneLeaves } from "./exit";
import { defined } from "./lists";
import { WHOLE_PROTOCOL, type Mix } from "./operations";
import { Random } from "./random";
import { shrink } from "./shrink";
import type { Stats } from "./stats";
import { describeCall } from "./transcript";
import { World } from "./world";

export interface Failure {
  /** The episode, up to the step that failed. */
  episode: Episode;
  error: Error;
}

interface Observers {
  stats?: Stats;
  /** Gets a line for each call. */
  transcript?: string[];
}

/** Seconds before a step. With none, it shares its second with the step before it, as in one block. */
const PAUSES = [0, 0, 0, 0, 1, 2, 12, 3_600];

const failedProperty = ({ error }: Failure): string => (error instanceof Violation ? error.property : error.message);

/** Runs episodes, each from a fresh deployment. */
export class Fuzzer {
  /** Each has a chain to itself, since Anvil hashes all that a chain holds for every block. */
  private readonly deployments = new Map<boolean, Deployment>();
  private readonly chains: Chain[] = [];

  constructor(private readonly tokens = DEFAULT_TOKENS) {}

  async stop(): Promise<void> {
    this.deployments.clear();
    for (const chain of this.chains.splice(0)) await chain.stop();
  }

  async run(episode: Episode, mix = WHOLE_PROTOCOL, observers: Observers = {}): Promise<Failure | undefined> {
    const { upgradeable, extreme, steps } = episode;
    const world = new World(await this.deployment(upgradeable), extreme);
    const { chain } = world.deployment;
    const restore = await chain.snapshot();

    let taken = 0;
    try {
      for (const [name, seed] of steps) {
        taken++;
        const random = new Random(String(seed));
        const [operation, , streak] = defined(mix[name]);
        if (!streak) chain.now += random.pick(PAUSES);
        const call = await operation(world, random);
        await (call ? executeObserved(world, call, observers) : world.check());
      }
      await world.check(true);
      await finish(world, observers);
      return undefined;
    } catch (error) {
      if (!(error instanceof Error)) throw error;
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
      if (!found || failedProperty(found) !== failedProperty(failure)) return undefined;
      smallest = found;
      return found.episode.steps;
    });
    return smallest;
  }

  /** Runs an episode again, and tells each call and how it ended. */
  async replay(episode: Episode, mix = WHOLE_PROTOCOL): Promise<{ failure?: Failure; text: string }> {
    const transcript: string[] = [];
    const failure = await this.run(episode, mix, { transcript });
    // An error that is no violation is the fuzzer's own, and its stack says where.
    const ending = failure && (failure.error instanceof Violation ? failure.error.message : failure.error.stack);
    return { failure, text: [...transcript, ending ?? "Every property held."].join("\n") };
  }

  private async deployment(upgradeable: boolean): Promise<Deployment> {
    const known = this.deployments.get(upgradeable);
    if (known) return known;
    const chain = await Chain.start();
    this.chains.push(chain);
    const deployment = await deploy(chain, upgradeable, this.tokens);
    this.deployments.set(upgradeable, deployment);
    return deployment;
  }
}

async function executeObserved(
  world: World,
  call: Call,
  { stats, transcript }: Observers,
): Promise<string | undefined> {
  transcript?.push(describeCall(world, call));
  const refusal = await execute(world, call);
  if (refusal) transcript?.push(`${transcript.pop()}: refused with ${refusal}`);
  stats?.count(call, refusal, world.occurrences);
  world.occurrences.length = 0;
  return refusal;
}

async function finish(world: World, observers: Observers): Promise<void> {
  observers.transcript?.push("Everyone leaves:");
  for await (const call of everyoneLeaves(world, new Random(String(world.now)))) {
    const refusal = await executeObserved(world, call, observers);
    if (refusal) throw new Violation("Everyone can leave [I2]", `${call.method} is refused with ${refusal}`);
  }
  await world.check(true);
  await world.escrow.checkHistory(world);
  await checkLeftovers(world);
}
