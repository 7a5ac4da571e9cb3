import { TokenAmount } from "../../../sdk";
import { ACTIONS } from "./actions";
import { READINGS } from "./readings";
import { toJson, type Results } from "./results";
import type { Users } from "./users";

export function runReadings(users: Users, names: string[] = Object.keys(READINGS)): Promise<Results> {
  return runEach(names, READINGS, (read) => read(users));
}

export function runActions(users: Users, names: string[] = Object.keys(ACTIONS)): Promise<Results> {
  return runEach(names, ACTIONS, async (act) => {
    const { movements = [] } = (await act(users)) ?? {};
    return movements.map(({ account, token, units }) => `${new TokenAmount(token, units)} for ${account}`).sort();
  });
}

async function runEach<Step>(
  names: string[],
  steps: Record<string, Step>,
  run: (step: Step) => Promise<unknown>,
): Promise<Results> {
  const results: Results = {};
  for (const name of names) {
    const step = steps[name];
    if (!step) throw new Error(`The fixture has a result of ${name}, which the check no longer has. Restore it.`);
    try {
      results[name] = toJson(await run(step));
    } catch (cause) {
      throw new Error(`${name} failed: ${(cause as Error).message}`, { cause });
    }
  }
  return results;
}
