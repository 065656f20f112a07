import type {
  Bindings,
  CompiledModel,
  Misses,
  ModelSource,
  Optimisations,
  OutputShape,
  SourceFile,
} from './api.ts';
import { buildKernel } from './build-kernel.ts';
import { entryOf } from './entry-of.ts';
import { fixedColumns } from './facts/fixed-columns.ts';
import type { Kernel } from './ir/types.ts';
import { checkedRun } from './javascript/checked-run.ts';
import type { LoweringOptions } from './lower/context.ts';
import { type Lowered, lowerModel } from './lower/lower-model.ts';
import { Tables } from './lower/tables.ts';
import { sizeOfDraft } from './passes/resolve-calls.ts';
import { foldedPower } from './source/folded-power.ts';
import { Outside, toError } from './source/outside.ts';
import { refuseUnrepeatable } from './source/refuse-unrepeatable.ts';
import { Analysis } from './values/analysis.ts';
import { finish, shared, type Work } from './work.ts';

const ALL: Optimisations = {
  speculate: true,
  misses: 'none',
  collectsOften: false,
  rawWords: true,
  guideTables: true,
  hoist: true,
  unroll: true,
  quickMarks: true,
  separateVariates: true,
};

/** Gives what `make` gave the first time for each key. */
function remembering<Key, Value>(make: (key: Key) => Value): (key: Key) => Value {
  const made = new Map<Key, Value>();
  return (key) => entryOf(made, key, () => make(key));
}

/** Lowering runs the user's `uses` and getters. Whatever goes wrong, the model can still run as JavaScript. */
function asOutside(thrown: unknown): Outside {
  if (thrown instanceof Outside) return thrown;
  if (thrown instanceof RangeError && /call stack/.test(thrown.message))
    return new Outside(
      'is nested too deeply to compile',
      'Split its longest chain of conditions or operators into parts',
    );
  return new Outside(`could not be read (${thrown})`, 'Check `uses` and the data that the model refers to');
}

/** Lowers a model, for its policies or for an open range of them. Throws UnsupportedError if it is outside the language. */
export function compileAnew(
  { run, uses, readFiles }: ModelSource,
  bindings: Bindings,
  { linker, open }: Pick<LoweringOptions, 'linker' | 'open'>,
): CompiledModel & { readonly wasProbed: boolean } {
  const readAll = (): SourceFile[] => [...(readFiles?.() ?? [])];
  const tables = new Tables();
  const analysisFor = remembering((_: Misses) => new Analysis());
  function lower(
    misses: Misses,
    guideTables: boolean,
    collecting?: 'usual' | 'thorough',
    outputs?: readonly OutputShape[],
  ): Lowered {
    let refusals: readonly Outside[];
    try {
      refuseUnrepeatable(run, Object.values(uses?.() ?? {}));
      const lowered = lowerModel(
        run,
        analysisFor(misses),
        { bindings, linker, tables, open, guideTables, misses },
        collecting,
        outputs,
      );
      if (lowered.refusals.length === 0) return lowered;
      refusals = lowered.refusals;
    } catch (thrown) {
      refusals = [asOutside(thrown)];
    }
    throw toError(refusals, readAll());
  }

  const first = lower('none', true, 'usual');
  // What follows a missing element must be in the language too, and js must know the functions that it calls.
  const whole = first.mayMiss ? lower('all', true) : first;
  const rebuilt = (stepLimit: number, portable: boolean): ReturnType<typeof checkedRun> =>
    checkedRun(run, {
      linker,
      inputs: [bindings.params, bindings.policies, bindings.scenarios],
      prepare: bindings.prologue?.prepare,
      stepLimit,
      portable,
      readFiles: readAll,
      wasUnchecked: first.isNewLanguage && !whole.isParallel,
      isParallel: whole.isParallel,
    });
  const checked = remembering((stepLimit: number) => rebuilt(stepLimit, true));
  const found = first.outputs.length > 0 ? first.outputs : whole.outputs;
  const outputs = found === 'unknown' ? bindings.probe(checked) : found;

  const draftFor = remembering((key: string): Lowered => {
    const [misses, guideTables, collectsOften]: [Misses, boolean, boolean] = JSON.parse(key);
    const isFirst = misses === 'none' && guideTables && !collectsOften && outputs === first.outputs;
    return isFirst ? first : lower(misses, guideTables, collectsOften ? 'thorough' : 'usual', outputs);
  });
  const kernelFor = remembering((key: string) => {
    const optimisations: Optimisations = JSON.parse(key);
    const { misses, guideTables, collectsOften } = optimisations;
    const { main } = draftFor(JSON.stringify([first.mayMiss ? misses : 'none', guideTables, collectsOften]));
    return shared(buildKernel(main, outputs, bindings.words, optimisations));
  });
  // A kernel leaves a thrown error to js, so it does not show where a `catch` may lead.
  const fixedAmong = remembering((main: Lowered['main']) =>
    [...linker.called].some((fn) => /\bcatch\b/.test(Function.prototype.toString.call(fn)))
      ? new Set<number>()
      : fixedColumns(main),
  );
  let hasKernel = false;
  function* buildOnce(choices?: Partial<Optimisations>): Work<Kernel> {
    const kernel = yield* kernelFor(JSON.stringify({ ...ALL, ...choices }))();
    hasKernel = true;
    return kernel;
  }
  return {
    outputs,
    isParallel: whole.isParallel,
    wasProbed: found === 'unknown',
    kernel: (choices) => finish(buildOnce(choices)),
    buildKernel: buildOnce,
    workLeft: () => (hasKernel ? 0 : sizeOfDraft(first.main)),
    fixedColumns: () => fixedAmong(whole.main),
    checkedRun: checked,
    linkedRun: remembering((stepLimit: number) => (linker.isSure ? undefined : rebuilt(stepLimit, false))),
    links: linker,
    foldedPower: foldedPower(linker.called, readAll),
  };
}
