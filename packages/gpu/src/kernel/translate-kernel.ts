import type { Kernel } from '@samedice/compiler';
import type { Plan, StreamPlan } from '@samedice/sim/backend';
import type { AdapterDescription } from '../device/adapter.ts';
import { WORKGROUP_SIZE } from '../device/shader.ts';
import { generatorCode } from '../generators/index.ts';
import { seededStateCode } from '../generators/seeder.ts';
import { NUMBERS } from '../wgsl/numbers.ts';
import { printCode } from './sequence.ts';
import { STATUS } from './status.ts';
import { Storage } from './storage.ts';
import { writeRoutine } from './write-routine.ts';

export interface TranslatedKernel {
  readonly code: string;
  readonly tables: Uint32Array;
  /** Words of the scratch buffer for each invocation. */
  readonly scratchWords: number;
  /** And so many more for each unit of room. */
  readonly wordsPerRoom: number;
}

/** What `job.probe_rounds` must be. It comes from the host so that no compiler can unroll the probe. */
export const PROBE_ROUNDS = 3;

/** Each invocation runs one replication of one policy. It needs `COLUMNS` and `replicate`. */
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
}

struct Report {
  done: atomic<u32>,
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

// Neighbouring invocations use neighbouring words.
fn scratch_at(word: u32) -> u32 {
  return word * job.item_count + lane;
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

@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  lane = id.x;
  if (lane < job.item_count) {
    policy = (job.first_item + lane) >> job.shift;
    offset = job.first_item + lane - (policy << job.shift);
    fuel = job.loop_budget;
    replicate();
    // After a loop was cut short, any other complaint is about meaningless values.
    status = select(status, ${STATUS.long}u, fuel < 0);
    status = select(${STATUS.truncated}u, status, loops_still_run());
    statuses[lane] = max(status, ${STATUS.done}u);
    atomicAdd(&report.done, u32(status == 0u));
  }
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

/** The shader for a kernel. Policy values are in the tables, so they never change the code. */
export function translateKernel(
  kernel: Kernel,
  { streams, modelPolicies }: Pick<Plan, 'streams' | 'modelPolicies'>,
  adapter: AdapterDescription,
): TranslatedKernel {
  const { generator } = streams;
  const { step, workingWords } = generatorCode(generator);
  const storage = new Storage(kernel, workingWords, modelPolicies);
  const model = printCode(['fn replicate() {', storage.setUp, writeRoutine(kernel.main, storage), '}']);
  const columns = `const COLUMNS = ${Math.max(kernel.columnCount, 1)}u;`;
  return {
    code: [
      NUMBERS,
      step,
      seededStateCode(generator),
      HARNESS,
      sampledCode(streams),
      endBasicBlockCode(adapter),
      columns,
      ...storage.declarations,
      model,
    ].join('\n'),
    tables: storage.tables,
    scratchWords: storage.scratchWords,
    wordsPerRoom: storage.wordsPerRoom,
  };
}
