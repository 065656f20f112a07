import type { Kernel } from '@samedice/compiler';
import type { Plan } from '@samedice/sim/backend';
import type { AdapterDescription } from '../device/adapter.ts';
import { WORKGROUP_SIZE } from '../device/shader.ts';
import { generatorCode } from '../generators/index.ts';
import { fillTapeCode } from './fill-tape.ts';
import { harnessCode } from './harness.ts';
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
  /** Present if it reads its draws from a tape: the shader that fills that, and its words for each replication and row. */
  readonly tape?: { readonly code: string; readonly rowWords: number };
}

/** Each invocation runs one replication of one policy. */
const MAIN = /* wgsl */ `
@compute @workgroup_size(${WORKGROUP_SIZE})
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x < job.item_count) {
    enter_item(id.x);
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

/** The shader for a kernel. Policy values are in the tables, so they never change the code. */
export function translateKernel(
  kernel: Kernel,
  { streams, modelPolicies }: Pick<Plan, 'streams' | 'modelPolicies'>,
  adapter: AdapterDescription,
  isTaped: boolean = false,
): TranslatedKernel {
  const storage = new Storage(
    kernel,
    generatorCode(streams.generator).workingWords,
    modelPolicies,
    isTaped ? 'taped' : 'private',
  );
  const harness = harnessCode(kernel, storage, streams, adapter);
  const model = printCode([
    'fn replicate() {',
    isTaped ? 'status = states[0];' : [],
    storage.setUp,
    writeRoutine(kernel.main, storage),
    '}',
  ]);
  return {
    code: [harness, MAIN, model].join('\n'),
    ...(isTaped && { tape: { code: harness + fillTapeCode(kernel, storage), rowWords: storage.rowWords } }),
    tables: storage.tables,
    scratchWords: storage.scratchWords,
    wordsPerRoom: storage.wordsPerRoom,
  };
}
