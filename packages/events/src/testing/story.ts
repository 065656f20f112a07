import { environment } from '../processes/environment.ts';
import { Interrupt } from '../processes/interrupts.ts';

/**
 * Runs a small model, and gives what it has said, each with its time. `at(time, name, steps)` starts a process then, which
 * says its name with what its steps gave, or with the cause of an interrupt.
 */
export function story(setUp, { until = undefined, ...options } = {}) {
  const env = environment(options);
  const told = [];
  const say = (text) => told.push(`${env.now}: ${text}`);
  function* act(time, name, steps) {
    try {
      yield* env.wait(time);
      const value = yield* steps();
      say(value === undefined || value === true ? name : `${name} ${JSON.stringify(value)}`);
    } catch (error) {
      if (!(error instanceof Interrupt)) throw error;
      say(`${name} ${error.cause}`);
    }
  }
  const at = (time, name, steps) => env.start(act(time, name, steps));
  function* later(time, action) {
    yield* env.wait(time);
    action();
  }
  const made = setUp({ env, at, say, when: (time, action) => env.start(later(time, action)) });
  env.run(until);
  return { told, made };
}
