import {
  categoriesIn,
  columnNames,
  compile,
  createPlan,
  createSampler,
  declaredOutputs,
  type ExperimentPlan,
  type Model,
  mapOutputs,
  planInputs,
  shapeOf,
  writeColumns,
} from '@samedice/sim';
import type { ExperimentOptions } from '@samedice/sim/options';
import { type Tap, watchStream } from './watch-stream.ts';

type Values = Record<string, number | number[]>;

/**
 * Runs single replications on js with their draws watched. Its plan is that of a stand-in with the model's fields
 * and streams, since a plan of the model itself may run it, and so stop at a breakpoint or fail too soon.
 */
export class Observer {
  /** All but its outputs are the model's. */
  readonly plan: ExperimentPlan;
  readonly #model: Model;
  readonly #asWritten: (context: object) => unknown;
  readonly #checked?: (context: object) => unknown;
  #body: (context: object) => void = () => {};

  constructor(model: Model, options: ExperimentOptions) {
    const enter = (context: object): void => this.#body(context);
    const run = (context: object): { done: number } => {
      enter(context);
      return { done: 1 };
    };
    this.plan = createPlan(
      {
        ...model,
        run,
        uses: undefined,
        maximize: undefined,
        minimize: undefined,
        ratio: undefined,
        subjectTo: undefined,
      },
      options,
    );
    const { streams, stepLimit } = this.plan;
    const sampler = createSampler(streams, this.plan.options);
    const { compiled } = compile(
      model,
      { words: streams.generator.words, sampler, probe: () => [] },
      planInputs(model, this.plan.options),
    );
    // Where closures cannot be read, only a plan of the model itself shows whether it was understood.
    const isMisread = compiled?.linkedRun(stepLimit) !== undefined && !createPlan(model, options).compiled;
    this.#checked = isMisread ? undefined : compiled?.checkedRun(stepLimit);
    this.#model = model;
    this.#asWritten = (context) => model.run(context as never);
  }

  get compiles(): boolean {
    return this.#checked !== undefined;
  }

  /** The outputs, or a ReplicationError. `asWritten` runs the user's own function, with no checks added. */
  run(
    policy: number,
    replication: number,
    tapOf: (stream: string) => Tap,
    asWritten: boolean = false,
  ): Values {
    const run = (!asWritten && this.#checked) || this.#asWritten;
    let outputs: Values = {};
    this.#body = (context) => {
      const returned = run(context);
      const shapes = shapeOf(returned, categoriesIn(declaredOutputs(this.#model, this.plan.params)));
      const columns = new Float64Array(columnNames(shapes).length);
      writeColumns(shapes, returned, columns);
      outputs = mapOutputs(shapes, (column) => columns[column]);
    };
    this.plan.replicateWith(policy, replication, (name, stream) => watchStream(stream, tapOf(name)));
    return outputs;
  }
}
