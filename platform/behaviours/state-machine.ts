import { Context, type Behaviour } from '../agent/context.js';
import { unknownName } from '../support/nearest-name.js';

/** Runs states from `initial` on, and gives the name of the last. Each returns the next one's name, or nothing. */
export function stateMachine(
  initial: string,
  states: Readonly<Record<string, Behaviour>>,
): Behaviour<string> {
  return async (context) => {
    const scope = Context.scopeOf(context);
    const activityOnEntry = new Map<string, number>();
    for (let name = initial; ;) {
      if (!Object.hasOwn(states, name)) throw new Error(unknownName('state', name, Object.keys(states)));
      // A loop of states that never waits would keep the thread for ever.
      if (activityOnEntry.get(name) === scope.activity) await context.sleep(0);
      activityOnEntry.set(name, scope.activity);
      const next = await states[name](context);
      if (typeof next !== 'string') return name;
      name = next;
    }
  };
}
