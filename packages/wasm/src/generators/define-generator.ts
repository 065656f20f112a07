import type { GeneratorName } from '@samedice/rng';
import { type Generator, MRG32K3A_COMPONENTS, PHILOX_ROUNDS } from '@samedice/rng/generators';
import type { Input } from '../assembler/expression.ts';
import type { Callee, FunctionBuilder, Local } from '../assembler/function-builder.ts';
import { v128 } from '../assembler/instructions.ts';
import { blend, range, VECTOR_BYTES } from '../assembler/lanes.ts';
import type { ModuleBuilder } from '../assembler/module-builder.ts';
import { combinedMrg } from './combined-mrg.ts';
import type { LaneGenerator } from './lane-generator.ts';
import { lfsr113 } from './lfsr113.ts';
import { mrg31k3p } from './mrg31k3p.ts';
import { philox } from './philox.ts';
import { threefry } from './threefry.ts';

const LANE_GENERATORS: Record<GeneratorName, () => LaneGenerator> = {
  mrg32k3a: () => combinedMrg(MRG32K3A_COMPONENTS),
  mrg31k3p,
  lfsr113: () => lfsr113,
  philox4x32: () => philox(PHILOX_ROUNDS.philox4x32),
  'philox4x32-7': () => philox(PHILOX_ROUNDS['philox4x32-7']),
  threefry4x32: threefry,
};

/** A generator's functions in one module. A state in memory is indexed [word][lane]. */
export interface GeneratorCode {
  readonly stateBytes: number;
  readonly blockLength: number;
  /** (state, to, end): writes the next words, indexed [position][lane]. */
  readonly generate: Callee;
  /** (state, operator, mask): moves the lanes that are on. */
  readonly jump: Callee;
  /** A jump operator in the form that `jump` reads. */
  prepare(operator: Uint32Array): ArrayBufferView;
  load(f: FunctionBuilder, address: Input): Local[];
  store(f: FunctionBuilder, address: Input, state: readonly Input[]): void;
}

export function defineGenerator(module: ModuleBuilder, generator: Generator): GeneratorCode {
  const lanes = LANE_GENERATORS[generator.name as GeneratorName]();
  const offsets = range(generator.customaryState.length).map((word) => word * VECTOR_BYTES);
  const load: GeneratorCode['load'] = (f, address) =>
    offsets.map((offset) => f.let(v128.load(address, offset)));
  const store: GeneratorCode['store'] = (f, address, state) => {
    for (const [word, offset] of offsets.entries()) f.store(address, offset, state[word]);
  };
  return {
    stateBytes: offsets.length * VECTOR_BYTES,
    blockLength: lanes.blockLength,
    generate: module.define('generate', ['i32', 'i32', 'i32'], [], (f, address, to, end) => {
      store(f, address, lanes.generate(f, load(f, address), to, end));
    }),
    jump: module.define('jump', ['i32', 'i32', 'v128'], [], (f, address, operator, mask) => {
      const moved = lanes.jump(f, load(f, address), operator);
      store(
        f,
        address,
        offsets.map((offset, word) => blend(mask, moved[word], v128.load(address, offset))),
      );
    }),
    prepare: lanes.prepare,
    load,
    store,
  };
}
