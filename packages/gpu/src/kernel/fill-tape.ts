// Under common random numbers, a shader of its own makes each replication's draws and variates once, for all policies.

import type { Kernel, Source } from '@samedice/compiler';
import { WORKGROUP_SIZE } from '../device/shader.ts';
import { WGSL_TYPES } from './operators.ts';
import { type Code, printCode } from './sequence.ts';
import { STATUS } from './status.ts';
import { drawType, type Storage } from './storage.ts';
import { writeVariate } from './write-routine.ts';

/** Each invocation does one stream of one replication. The tape is bound as `scratch`, and its first word says what went wrong. */
const MAIN = /* wgsl */ `
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < job.item_count) {
    let stream = id.x >> job.shift;
    offset = id.x - (stream << job.shift);
    fuel = job.loop_budget;
    fill(stream);
    if (fuel < 0) { scratch[0] = ${STATUS.long}u; }
    if (!loops_still_run()) { scratch[0] = ${STATUS.truncated}u; }
  }
}
`;

function fillSource(source: Source, storage: Storage): Code {
  const type = drawType(source);
  const words = { bool: ['u32(variate)'], i32: ['variate'], f64: ['variate.x', 'variate.y'] }[type];
  return [
    `if (stream - ${source.first}u < ${source.count}u) {`,
    [
      'var state = first_state(stream);',
      'for (var row = 0u; (row < job.tape_rows) & (fuel >= 0); row++) {',
      [
        'let word = sampled(next_word(&state));',
        `var variate: ${WGSL_TYPES[type]};`,
        source.variate ? writeVariate(source.variate, storage) : 'variate = word;',
        words.map(
          (word, at) =>
            `scratch[tape_at_${storage.nameOf(source)}(stream - ${source.first}u, row, ${at}u)] = ${word};`,
        ),
      ],
      '}',
    ],
    '}',
  ];
}

/** It follows the harness. */
export function fillTapeCode({ sources }: Kernel, storage: Storage): string {
  return (
    MAIN + printCode(['fn fill(stream: u32) {', sources.map((source) => fillSource(source, storage)), '}'])
  );
}
