import type { CheckedRun, Prologue, SourceFile } from '../api.ts';
import type { Linker } from '../source/linker.ts';
import type { AnyFunction } from '../source/parse-function.ts';
import { Guard, MISSED } from './guard.ts';
import { ParallelGuard } from './parallel-guard.ts';
import { Rebuilder } from './rebuilder.ts';

interface Options {
  /** It has lowered the model, and so knows the functions and the data that the model can reach. */
  readonly linker: Linker;
  /** The params and policies, which may hold such functions too. */
  readonly inputs: object;
  /** For a context whose uncertain params are yet to be drawn. */
  readonly prepare?: Prologue['prepare'];
  readonly stepLimit: number;
  /** False leaves `Math`, `**` and `sort` to the engine. */
  readonly portable: boolean;
  readonly readFiles: () => readonly SourceFile[];
  /** Release 0.1 ran the model with no checks. */
  readonly wasUnchecked: boolean;
  readonly isParallel: boolean;
}

function rebuild(
  run: AnyFunction,
  { linker, inputs, prepare, stepLimit, portable, readFiles, wasUnchecked, isParallel }: Options,
  watchesMisses: boolean,
): (context: unknown) => unknown {
  const guard = new (isParallel ? ParallelGuard : Guard)({
    stepLimit,
    watchesMisses,
    readFiles,
    wasUnchecked,
  });
  const rebuilder = new Rebuilder(linker, guard, { portable, watchesMisses, isParallel });
  const rebuilt = rebuilder.replace(run) as (context: unknown) => unknown;
  const model = prepare
    ? (context: unknown): unknown => rebuilt('drawn' in Object(context) ? prepare(context as never) : context)
    : rebuilt;
  if (!rebuilder.holdsCode(inputs)) return (context) => guard.run(model, context);
  return (context) => {
    const { params, policy } = context as { params: object; policy: object };
    return guard.run(model, {
      ...(context as object),
      params: rebuilder.replace(params),
      policy: rebuilder.replace(policy),
    });
  };
}

/**
 * `run` and its helpers, rebuilt from their source with portable math, checked indices and counted loops. To watch
 * whether a missing element is used as a number costs time, so that is done only once a replication has missed one.
 */
export function checkedRun(run: AnyFunction, options: Options): CheckedRun {
  let quick: ReturnType<typeof rebuild> | undefined = rebuild(run, options, false);
  let watchful: typeof quick;
  return (context, rewind) => {
    if (quick && rewind) {
      try {
        return quick(context);
      } catch (error) {
        if (error !== MISSED) throw error;
        quick = undefined;
        rewind();
      }
    }
    watchful ??= rebuild(run, options, true);
    return watchful(context);
  };
}
