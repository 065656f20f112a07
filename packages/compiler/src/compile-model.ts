// A model is first compiled for its exact policies, which gives the fastest code. Once it comes with others, it is
// compiled for a range of them, and after that only when a policy falls outside the range.

import {
  type Bindings,
  type CompiledModel,
  type Generality,
  type ModelSource,
  UnsupportedError,
} from './api.ts';
import { compileAnew } from './compile-anew.ts';
import { OpenPolicy } from './lower/open-policy.ts';
import { hasConstants, holdsAll, isConstantRange, type PolicyRange, rangeOf } from './reuse/policy-range.ts';
import { isData, sameData, sizeOf } from './reuse/same-data.ts';
import { Linker } from './source/linker.ts';

/** Compilations of each model, and the numbers that the params of all but the latest may hold together. */
const MOST_KEPT = 32;
const MOST_DATA = 2 ** 18;

/** A word of a stream's key, which a kernel holds as a constant. */
type KeyRead = readonly [policy: number, stream: number, word: number, value: number];
type MissingField = Parameters<NonNullable<Bindings['onMissingField']>>;

interface Compilation {
  readonly compiled: ReturnType<typeof compileAnew>;
  readonly bindings: Bindings;
  readonly linker: Linker;
  readonly keys: readonly KeyRead[];
  readonly missing: readonly MissingField[];
  /** Absent if it serves the policies of `bindings` alone. */
  readonly range?: PolicyRange;
  /** Compiling for a range has failed, so it is not tried again. */
  readonly staysExact?: boolean;
}

/** The latest first. */
const kept: WeakMap<object, Compilation[]> = /* @__PURE__ */ new WeakMap();

function keep({ run }: ModelSource, compilation: Compilation): CompiledModel {
  const others = (kept.get(run) ?? []).filter((other) => other !== compilation);
  let room = MOST_DATA;
  const fits = ({ bindings }: Compilation): boolean => {
    room -= sizeOf(bindings.params);
    return room >= 0;
  };
  kept.set(run, [compilation, ...others.slice(0, MOST_KEPT - 1).filter(fits)]);
  return compilation.compiled;
}

/** Whether all that the compilation took as constant is the same now, but for the policies. */
function isAkin({ bindings: was, keys, linker }: Compilation, now: Bindings, source: ModelSource): boolean {
  const { sampler } = now;
  return (
    sameData([was.params, was.words, was.sampler.design], [now.params, now.words, sampler.design]) &&
    sameData(was.scenarios, now.scenarios) &&
    String(was.prologue?.prepare) === String(now.prologue?.prepare) &&
    was.sampler.shared === sampler.shared &&
    JSON.stringify(was.streams) === JSON.stringify(now.streams) &&
    keys.every(
      ([policy, stream, word, value]) =>
        policy < now.policies.length && sampler.key(policy, stream, word) === value,
    ) &&
    linker.stillAgrees(source.run, source.uses)
  );
}

function compile(source: ModelSource, bindings: Bindings, range?: PolicyRange): Compilation {
  const linker = new Linker(source.run, source.uses);
  const keys: KeyRead[] = [];
  const missing: MissingField[] = [];
  const watched: Bindings = {
    ...bindings,
    sampler: {
      ...bindings.sampler,
      key(policy: number, stream: number, word: number): number {
        const value = bindings.sampler.key(policy, stream, word);
        keys.push([policy, stream, word, value]);
        return value;
      },
    },
    onMissingField(...field: MissingField): void {
      missing.push(field);
      bindings.onMissingField?.(...field);
    },
  };
  const compiled = compileAnew(source, watched, {
    linker,
    open: range && new OpenPolicy(range),
  });
  const compilation = { compiled, bindings, linker, keys, missing, range };
  if (!range) return compilation;
  const general: Generality = {
    readsConstants: (policies) => hasConstants(range, policies),
    specialise(policies: readonly unknown[]): CompiledModel | undefined {
      if (!linker.stillAgrees(source.run, source.uses)) return undefined;
      const exact = { ...bindings, policies, onMissingField: undefined, probe: () => compiled.outputs };
      const made = unlessUnsupported(() => compile(source, exact));
      return made && keep(source, made);
    },
  };
  return { ...compilation, compiled: { ...compiled, general } };
}

/** Also undefined for a model that lowering found never to return. */
function unlessUnsupported(attempt: () => Compilation): Compilation | undefined {
  try {
    const made = attempt();
    return made.compiled.outputs.length > 0 ? made : undefined;
  } catch (error) {
    if (error instanceof UnsupportedError) return undefined;
    throw error;
  }
}

/** The range of the new policies and, as far as they are alike, of those that came before. */
function widestRange(policies: readonly unknown[], kin: readonly Compilation[]): PolicyRange | undefined {
  const earlier = kin.find(({ range }) => range)?.range ?? (kin[0] && rangeOf(kin[0].bindings.policies));
  const range = rangeOf(policies, earlier) ?? rangeOf(policies);
  return range && !isConstantRange(range) ? range : undefined;
}

/** For benchmarks that time a compilation. */
export function forgetCompilations({ run }: Pick<ModelSource, 'run'>): void {
  kept.delete(run);
}

/** Compiles a model for one experiment, unless an earlier compilation serves. Throws UnsupportedError if it is outside the language. */
export function compileModel(source: ModelSource, bindings: Bindings): CompiledModel {
  const { params, policies, scenarios, moreToCome } = bindings;
  if (!isData([params, policies, [...new Set(scenarios)]]))
    return compileAnew(source, bindings, { linker: new Linker(source.run, source.uses) });

  const kin = (kept.get(source.run) ?? []).filter((earlier) => isAkin(earlier, bindings, source));
  const hasOutputs = ({ compiled }: Compilation): boolean =>
    !compiled.wasProbed || sameData(bindings.probe(compiled.checkedRun), compiled.outputs);
  const serving =
    kin.find(
      (earlier) => !earlier.range && sameData(earlier.bindings.policies, policies) && hasOutputs(earlier),
    ) ?? kin.find((earlier) => earlier.range && holdsAll(earlier.range, policies) && hasOutputs(earlier));
  if (serving) {
    for (const field of serving.missing) bindings.onMissingField?.(...field);
    return keep(source, serving);
  }

  // A sweep's params go by the position of the policy, which a range does not keep.
  const staysExact = scenarios !== undefined || kin.some((earlier) => earlier.staysExact);
  const range = !staysExact && (moreToCome || kin.length > 0) ? widestRange(policies, kin) : undefined;
  const general = range && unlessUnsupported(() => compile(source, bindings, range));
  return keep(
    source,
    general ?? { ...compile(source, bindings), staysExact: staysExact || range !== undefined },
  );
}
