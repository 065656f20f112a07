import type { CompiledModel, Kernel } from '@samedice/compiler';
import type { Generator } from '@samedice/rng/generators';
import type { Plan } from '@samedice/sim/backend';
import { buildProgram, type Program } from './program.ts';
import type { Tuning } from './tuning.ts';

/** For each kernel. */
const MOST_KEPT = 8;
/**
 * A program that serves many experiments has room for so many policies, as far as they have at most so many outputs.
 * Unused room costs a little in every batch, and a new program much more, once.
 */
const USUAL_POLICIES = { alone: 8, inSeries: 256 };
const USUAL_CELLS = 1024;

const kept: WeakMap<
  Kernel,
  WeakMap<Generator, Map<string, Promise<Program>>>
> = /* @__PURE__ */ new WeakMap();

/** The policies that a plan's program has room for. Independent streams cost time for each, used or not. */
export function capacityFor(
  { policyCount, columnCount, streams }: Plan,
  { general }: CompiledModel,
  inSeries: boolean,
): number {
  if (!general || !streams.shared) return policyCount;
  return (
    2 **
    Math.ceil(
      Math.log2(
        Math.max(
          policyCount,
          Math.min(USUAL_POLICIES[inSeries ? 'inSeries' : 'alone'], USUAL_CELLS / columnCount),
        ),
      ),
    )
  );
}

/** Builds a program, unless one that was built for another plan fits this one. */
export function programFor(
  plan: Plan,
  kernel: Kernel,
  tuning: Tuning,
  capacity: number,
  room: number,
): Promise<Program> {
  const { generator, count, shared, interleave, antithetic } = plan.streams;
  const { emitter, tapeCapacity, crew } = tuning;
  const key = JSON.stringify([
    capacity,
    room,
    plan.stepLimit,
    plan.scenarioSize,
    count,
    shared,
    interleave,
    antithetic,
    emitter,
    tapeCapacity,
    crew,
  ]);
  const byGenerator = kept.get(kernel) ?? new WeakMap<Generator, Map<string, Promise<Program>>>();
  const programs = byGenerator.get(generator) ?? new Map<string, Promise<Program>>();
  kept.set(kernel, byGenerator.set(generator, programs));
  const program = programs.get(key) ?? buildProgram(plan, kernel, tuning, capacity, room);
  programs.delete(key);
  programs.set(key, program);
  if (programs.size > MOST_KEPT) programs.delete(programs.keys().next().value as string);
  return program;
}
