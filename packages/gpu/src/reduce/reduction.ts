import { DIGEST_MULTIPLIERS, DIGEST_ROUNDS, DIGEST_SHIFT } from '@samedice/stats';
import { WORKGROUP_SIZE } from '../device/shader.ts';
import { NUMBERS } from '../wgsl/numbers.ts';

/** Where the parts of a `Node` lie, in words. Its six doubles come first. */
export const NODE = { minAt: 12, maxAt: 13, digest: 16, words: 20 } as const;

/** One level of the frozen tree of summaries, with the digest carried along. Each invocation merges two nodes. */
export const REDUCTION: string = /* wgsl */ `${NUMBERS}
// The slice has 2^shift replications, and the nodes to merge cover 2^level each. A block has 2^block_shift.
struct Job {
  first_replication: U64,
  cells: u32,
  columns: u32,
  shift: u32,
  level: u32,
  block_shift: u32,
  scenario_size: u32,
}

struct Moments {
  mean: F64,
  squares: F64,
}

struct Node {
  value: Moments,
  difference: Moments,
  lowest: F64,
  highest: F64,
  lowest_at: u32,
  highest_at: u32,
  digest: vec4u,
}

@group(0) @binding(0) var<uniform> job: Job;
@group(0) @binding(1) var<storage, read> outputs: array<F64>;
// Indexed [first replication / 2][cell]. A merge replaces its left node, so the roots end up first.
@group(0) @binding(2) var<storage, read_write> nodes: array<Node>;
// The means of the blocks, indexed [block][cell].
@group(0) @binding(3) var<storage, read_write> blocks: array<F64>;

const MULTIPLIERS = vec4u(${DIGEST_MULTIPLIERS});

fn absorb(word: u32, previous: u32, multiplier: u32) -> u32 {
  let product = (word + previous) * multiplier;
  return product ^ (product >> ${DIGEST_SHIFT}u);
}

fn mix_round(words: vec4u) -> vec4u {
  let a = absorb(words.x, words.w, MULTIPLIERS.x);
  let b = absorb(words.y, a, MULTIPLIERS.y);
  let c = absorb(words.z, b, MULTIPLIERS.z);
  return vec4u(a, b, c, absorb(words.w, c, MULTIPLIERS.w));
}

fn mixed(words: vec4u) -> vec4u {
  return ${'mix_round('.repeat(DIGEST_ROUNDS)}words${')'.repeat(DIGEST_ROUNDS)};
}

fn leaf(cell: u32, offset: u32) -> Node {
  let policy = divide(cell, job.columns);
  let column = cell - policy * job.columns;
  let value = outputs[(cell << job.shift) + offset];
  let baseline = divide(policy, job.scenario_size) * job.scenario_size * job.columns + column;
  let difference = f64_sub(value, outputs[(baseline << job.shift) + offset]);
  let key = mixed(vec4u(policy, column, MULTIPLIERS.xy));
  let digest = mixed(key ^ vec4u(value, add64(job.first_replication, U64(offset, 0u))));
  return Node(Moments(value, F64()), Moments(difference, F64()), value, value, offset, offset, digest);
}

// With equal counts, the share is 1/2 and the weight is 2^(level − 1).
fn merge_moments(left: Moments, right: Moments) -> Moments {
  let gap = f64_sub(right.mean, left.mean);
  let between = f64_ldexp(f64_mul(gap, gap), i32(job.level) - 1);
  return Moments(f64_add(left.mean, f64_ldexp(gap, -1)), f64_add(f64_add(left.squares, right.squares), between));
}

fn merge_nodes(left: Node, right: Node) -> Node {
  let lower = f64_lt(right.lowest, left.lowest);
  let higher = f64_lt(left.highest, right.highest);
  return Node(
    merge_moments(left.value, right.value),
    merge_moments(left.difference, right.difference),
    select(left.lowest, right.lowest, lower),
    select(left.highest, right.highest, higher),
    select(left.lowest_at, right.lowest_at, lower),
    select(left.highest_at, right.highest_at, higher),
    left.digest + right.digest,
  );
}

@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  let pair_bits = job.shift - job.level - 1u;
  let cell = id.x >> pair_bits;
  if (cell < job.cells) {
    let pair = id.x - (cell << pair_bits);
    let half_offset = pair << job.level;
    let at = half_offset * job.cells + cell;
    var left: Node;
    var right: Node;
    if (job.level == 0u) {
      left = leaf(cell, 2u * half_offset);
      right = leaf(cell, 2u * half_offset + 1u);
    } else {
      left = nodes[at];
      right = nodes[at + (job.cells << (job.level - 1u))];
    }
    let merged = merge_nodes(left, right);
    nodes[at] = merged;
    if (job.level + 1u == job.block_shift) {
      blocks[pair * job.cells + cell] = merged.value.mean;
    } else if (job.level == 0u && job.block_shift == 0u) {
      blocks[2u * pair * job.cells + cell] = left.value.mean;
      blocks[(2u * pair + 1u) * job.cells + cell] = right.value.mean;
    }
  }
}
`;
