// The shaders for replications that stay on the device from one dispatch to the next, and for their regions.

import { type Kernel, type Memory, makeResumable, type Resumable } from '@samedice/compiler';
import type { Plan } from '@samedice/sim/backend';
import type { AdapterDescription } from '../device/adapter.ts';
import { WORKGROUP_SIZE } from '../device/shader.ts';
import { generatorCode } from '../generators/index.ts';
import { harnessCode } from './harness.ts';
import { operatorCode } from './operators.ts';
import { printCode } from './sequence.ts';
import { STATUS } from './status.ts';
import { Storage } from './storage.ts';
import type { TranslatedKernel } from './translate-kernel.ts';
import { writeRegion, writeRoutine } from './write-routine.ts';

export interface TranslatedResumable extends TranslatedKernel {
  /** Present if it has regions. `iterate` runs the one that each item waits for, and `join` lets the item go on. */
  readonly regions?: {
    readonly iterate: string;
    readonly join: string;
    /** An item's words of marks, and so many more for each unit of room. */
    readonly markWords: number;
    readonly marksPerRoom: number;
  };
}

/** It needs `start` and `replicate`. Running out of fuel is a pause. */
const MAIN = /* wgsl */ `
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= job.item_count) { return; }
  enter_item(id.x);
  if (has_ended()) { return; }
  fuel = job.turns;
  status = atomicLoad(&report.items[2u * lane + 1u]);
  if (main_state() == 0u) { start(); }
  if ((status == 0u) & (main_waiting() == 0u)) { replicate(); }
  status = select(${STATUS.truncated}u, status, loops_still_run());
  if ((status != 0u) | (main_state() == 0xffffffffu)) {
    statuses[lane] = max(status, ${STATUS.done}u);
    atomicStore(&report.items[2u * lane], 1u);
    atomicAdd(&report.ended, 1u);
    atomicAdd(&report.done, u32(status == 0u));
  } else if (main_waiting() != 0u) {
    atomicAdd(&report.waits, 1u);
    atomicMax(&report.largest, main_count());
  }
}
`;

const OF_REGIONS = /* wgsl */ `
// Two words for each element: the latest iteration to touch it, plus 1; and whether it was written (1), and shared (2).
@group(0) @binding(7) var<storage, read_write> marks: array<atomic<u32>>;
// The sum of each workgroup's results.
@group(0) @binding(8) var<storage, read_write> partials: array<F64>;

var<private> iteration: u32;
var<private> result: F64;

fn plus(a: F64, b: F64) -> F64 {
  return ${operatorCode('add', [
    { type: 'f64', code: 'a' },
    { type: 'f64', code: 'b' },
  ])};
}

fn is_launched() -> bool {
  return !has_ended() & (main_waiting() != 0u) & (main_count() <= job.launched);
}

// Whichever access comes last sees both flags.
fn touch(element: u32, writes: bool) {
  let at = lane * job.item_marks + 2u * element;
  let latest = atomicExchange(&marks[at], iteration + 1u);
  let flags = u32(writes) | select(0u, 2u, (latest != 0u) & (latest != iteration + 1u));
  if (flags != 0u) {
    status |= select(0u, ${STATUS.fault}u, ((atomicOr(&marks[at + 1u], flags) | flags) == 3u) & (status == 0u));
  }
}
`;

/** Each invocation is one iteration. It needs `iterate` and `HAS_SUMS`. */
const ITERATE = /* wgsl */ `
var<workgroup> results: array<F64, ${WORKGROUP_SIZE}>;

@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) place: u32) {
  let group = job.first_group + id.x;
  enter_item(group >> job.group_shift);
  iteration = (group - (lane << job.group_shift)) * ${WORKGROUP_SIZE}u + place;
  if (is_launched() & (iteration < main_count())) {
    fuel = job.loop_budget;
    iterate();
    status = select(status, ${STATUS.long}u, fuel < 0);
    status = select(${STATUS.truncated}u, status, loops_still_run());
    if (status != 0u) { atomicOr(&report.items[2u * lane + 1u], status); }
  }
  if (HAS_SUMS) {
    results[place] = result;
    workgroupBarrier();
    if (place == 0u) {
      for (var step = 1u; step < ${WORKGROUP_SIZE}u; step <<= 1u) {
        for (var at = 0u; at < ${WORKGROUP_SIZE}u; at += 2u * step) { results[at] = plus(results[at], results[at + step]); }
      }
      if (!loops_still_run()) { atomicOr(&report.items[2u * lane + 1u], ${STATUS.truncated}u); }
      partials[group] = results[0];
    }
  }
}
`;

/** Each workgroup adds up the sums of one item, pairwise. It needs `finish`. */
const JOIN = /* wgsl */ `
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(workgroup_id) id: vec3u, @builtin(local_invocation_index) place: u32) {
  enter_item(id.x);
  let first = lane << job.group_shift;
  let is_due = is_launched();
  let groups = select(0u, (main_count() + ${WORKGROUP_SIZE - 1}u) >> ${Math.log2(WORKGROUP_SIZE)}u, is_due);
  for (var level = 0u; level <= job.group_shift; level++) {
    let step = 1u << level;
    for (var at = 2u * step * place; at + step < groups; at += ${2 * WORKGROUP_SIZE}u * step) {
      partials[first + at] = plus(partials[first + at], partials[first + at + step]);
    }
    storageBarrier();
  }
  if (is_due & (place == 0u)) { finish(plus(F64(), select(F64(), partials[first], groups > 0u))); }
}
`;

function controlsCode({ state, waiting, count, sum }: Resumable, storage: Storage): string {
  return [
    ...Object.entries({ state, waiting, count }).map(
      ([name, memory]) => `fn main_${name}() -> u32 { return load_${storage.nameOf(memory)}(0u); }`,
    ),
    'fn has_ended() -> bool { return atomicLoad(&report.items[2u * lane]) != 0u; }',
    `fn finish(sum: F64) { store_${storage.nameOf(sum)}(0u, sum); store_${storage.nameOf(waiting)}(0u, 0u); }`,
  ].join('\n');
}

function regionShaders(
  { regions = [] }: Kernel,
  storage: Storage,
  shared: string,
): TranslatedResumable['regions'] {
  if (regions.length === 0) return undefined;
  let [fixed, perRoom] = [0, 0];
  const touching = [...new Set(regions.flatMap(({ written }) => [...written]))].map((memory: Memory) => {
    const { size, perRoom: more = 0 } = memory;
    const element = `${fixed}u + ${perRoom}u * job.room + min(index, max(${size}u + ${more}u * job.room, 1u) - 1u)`;
    fixed += Math.max(size, 1);
    perRoom += more;
    return `fn touch_${storage.nameOf(memory)}(index: u32, writes: bool) { touch(${element}, writes); }`;
  });
  const bodies = regions.map((region, at) =>
    printCode([`fn region${at + 1}() {`, writeRegion(region, storage), '}']),
  );
  const choice = printCode([
    'fn iterate() {',
    regions.map((_, at) => `if (main_waiting() == ${at + 1}u) { region${at + 1}(); }`),
    '}',
  ]);
  const hasSums = `const HAS_SUMS = ${regions.some(({ routine }) => routine.exit.params.length > 0)};`;
  return {
    iterate: [shared, OF_REGIONS, hasSums, ITERATE, ...touching, ...bodies, choice].join('\n'),
    join: [shared, OF_REGIONS, JOIN].join('\n'),
    markWords: 2 * fixed,
    marksPerRoom: 2 * perRoom,
  };
}

export function translateResumable(
  whole: Kernel,
  { streams, modelPolicies, stepLimit }: Pick<Plan, 'streams' | 'modelPolicies' | 'stepLimit'>,
  adapter: AdapterDescription,
): TranslatedResumable {
  const kernel = makeResumable(whole, stepLimit);
  const storage = new Storage(
    kernel,
    generatorCode(streams.generator).workingWords,
    modelPolicies,
    'lasting',
  );
  const model = printCode([
    'fn start() {',
    storage.setUp,
    '}',
    'fn replicate() {',
    writeRoutine(kernel.main, storage),
    '}',
  ]);
  const shared = [harnessCode(kernel, storage, streams, adapter), controlsCode(kernel, storage)].join('\n');
  const { tables, scratchWords, wordsPerRoom } = storage;
  return {
    code: [shared, MAIN, model].join('\n'),
    regions: regionShaders(kernel, storage, shared),
    tables,
    scratchWords,
    wordsPerRoom,
  };
}
