// What the shaders of all kernels start with.

import type { Kernel } from '@samedice/compiler';
import type { StreamPlan } from '@samedice/sim/backend';
import type { AdapterDescription } from '../device/adapter.ts';
import { generatorCode } from '../generators/index.ts';
import { seededStateCode } from '../generators/seeder.ts';
import { NUMBERS } from '../wgsl/numbers.ts';
import type { Storage } from './storage.ts';

/** What `job.probe_rounds` must be. It comes from the host so that no compiler can unroll the probe. */
export const PROBE_ROUNDS = 3;

/** It needs `COLUMNS` and `scratch_at`. */
const HARNESS = /* wgsl */ `
// A slice has 2^shift replications, and its items are numbered policy × 2^shift + offset.
struct Job {
  first_item: u32,
  item_count: u32,
  shift: u32,
  // 0 if all policies read the same streams.
  streams_per_policy: u32,
  loop_budget: i32,
  probe_rounds: u32,
  first_replication: U64,
  room: u32,
  // The rest is for a replication that pauses. First, the turns of its loop in one dispatch.
  turns: i32,
  // An item's words of scratch and of marks.
  item_words: u32,
  item_marks: u32,
  // A region is launched for so many iterations of each item, in 2^group_shift workgroups, from this one on.
  launched: u32,
  group_shift: u32,
  first_group: u32,
  // The draws of each stream that are on a tape.
  tape_rows: u32,
}

struct Report {
  done: atomic<u32>,
  // The rest is for replications that pause: how many have ended, how often one has waited for a region, the largest count
  // of those, and for each item whether it has ended and the statuses of its iterations.
  ended: atomic<u32>,
  waits: atomic<u32>,
  largest: atomic<u32>,
  items: array<atomic<u32>>,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> tables: array<u32>;
@group(0) @binding(2) var<storage, read> states: array<u32>;
@group(0) @binding(3) var<storage, read_write> scratch: array<u32>;
@group(0) @binding(4) var<storage, read_write> outputs: array<F64>;
@group(0) @binding(5) var<storage, read_write> statuses: array<u32>;
@group(0) @binding(6) var<storage, read_write> report: Report;

var<private> lane: u32;
var<private> policy: u32;
var<private> offset: u32;
var<private> fuel: i32;
var<private> status: u32;

fn enter_item(at: u32) {
  lane = at;
  policy = (job.first_item + lane) >> job.shift;
  offset = job.first_item + lane - (policy << job.shift);
}

fn replication() -> U64 {
  return add64(job.first_replication, U64(offset, 0u));
}

fn first_state(stream: u32) -> State {
  return seeded_state(policy * job.streams_per_policy + stream, offset, job.shift);
}

fn write_output(column: u32, value: F64) {
  outputs[((policy * COLUMNS + min(column, COLUMNS - 1u)) << job.shift) + offset] = value;
}

// Lavapipe silently ends every loop after one pass, once an invocation has looped 65,535 times in all.
fn loops_still_run() -> bool {
  var probe = 0u;
  for (var done = 0u; done < job.probe_rounds; done++) {
    probe = probe * probe + 3u;
  }
  return probe == 147u;
}
`;

/**
 * SwiftShader turns a loop's whole body into one basic block, and takes time quadratic in its length to
 * compile it. A store to a buffer ends the block. Other drivers need no such help.
 */
function endBasicBlockCode({ name }: AdapterDescription): string {
  return `fn end_basic_block() { ${/swiftshader/i.test(name) ? 'statuses[lane] = 0u;' : ''} }`;
}

/** Defines `sampled(word)`, the word that a model gets for one of its generator's. */
function sampledCode({ generator: { words }, antithetic }: StreamPlan): string {
  const mirrored = `select(word, ${(words.min + words.max) >>> 0}u - word, (replication().x & 1u) == 1u)`;
  return `fn sampled(word: u32) -> u32 { return ${antithetic ? mirrored : 'word'}; }`;
}

export function harnessCode(
  kernel: Kernel,
  storage: Storage,
  streams: StreamPlan,
  adapter: AdapterDescription,
): string {
  // Neighbouring invocations use neighbouring words, whether they are replications or iterations.
  const word = kernel.regions?.length ? 'lane * job.item_words + word' : 'word * job.item_count + lane';
  return [
    NUMBERS,
    generatorCode(streams.generator).step,
    seededStateCode(streams.generator),
    HARNESS,
    `fn scratch_at(word: u32) -> u32 { return ${word}; }`,
    sampledCode(streams),
    endBasicBlockCode(adapter),
    `const COLUMNS = ${Math.max(kernel.columnCount, 1)}u;`,
    ...storage.declarations,
  ].join('\n');
}
