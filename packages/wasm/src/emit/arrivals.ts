import { type Body, type Jump, type Label, type Value, walk } from '@samedice/compiler';
import type { Local } from '../assembler/function-builder.ts';
import { f64, v128 } from '../assembler/instructions.ts';
import { blend } from '../assembler/lanes.ts';
import { isSameValue } from './divergence.ts';
import { maskedStep } from './masked-step.ts';
import { combineMasks, type Mask, maskParts, type Operands, zip } from './operands.ts';

export function findJumps(body: Body): Map<Label, Jump[]> {
  const jumps = new Map<Label, Jump[]>();
  walk(body, (node) => {
    if (node.kind !== 'jump') return;
    if (!jumps.has(node.label)) jumps.set(node.label, []);
    jumps.get(node.label)?.push(node);
  });
  return jumps;
}

function commonest(values: readonly Value[]): Value | undefined {
  const counts = values.map((value) => values.filter((other) => isSameValue(value, other)).length);
  return values[counts.indexOf(Math.max(...counts))];
}

/** Collects the lanes that jump to a masked label, and the values that they bring. */
export class Arrivals {
  /** The lanes that have arrived. */
  readonly lanes: Local;
  /** For each param of the label. */
  readonly slots: readonly Local[][];
  readonly #operands: Operands;
  readonly #label: Label;
  /** What each slot holds at first. A jump that brings the same need do nothing. */
  readonly #presets: readonly (Value | undefined)[];
  #isFirst = true;

  constructor(operands: Operands, label: Label, jumps: readonly Jump[]) {
    const { f } = operands;
    this.#operands = operands;
    this.#label = label;
    this.lanes = f.let(f.ints(0));
    this.slots = label.params.map((param) => operands.allocate(param));
    this.#presets = label.params.map((param, at) => {
      const preset = commonest(jumps.map(({ args }) => args[at]).filter((arg) => operands.isKnown(arg)));
      // Even without a preset, a slot is set, or V8 would keep what the local held before alive.
      const zeros = this.slots[at].map(
        ({ type }) => ({ v128: f.ints(0), f64: f64.const(0) })[type as string] ?? 0,
      );
      f.setAll(this.slots[at], preset ? operands.as(param, preset) : zeros);
      return preset;
    });
  }

  /** `repeats` says that the jump is in a loop, so that other lanes may have taken it before. */
  add({ args }: Jump, mask: Mask | undefined, repeats: boolean): void {
    const operands = this.#operands;
    const { f } = operands;
    this.#label.params.forEach((param, at) => {
      const preset = this.#presets[at];
      if (preset && isSameValue(preset, args[at])) return;
      const keepsOthers = mask && operands.varies(param) && (preset || repeats || !this.#isFirst);
      const [bringers, value] =
        keepsOthers && preset ? this.#narrow(mask, args[at], preset) : [mask, args[at]];
      const parts = operands.as(param, value);
      const slot = this.slots[at];
      const stepped =
        keepsOthers && bringers && preset && maskedStep(operands, value, preset, slot, bringers);
      f.setAll(
        slot,
        stepped ||
          (keepsOthers && bringers ? zip(blend, [maskParts(bringers, param.type), parts, slot]) : parts),
      );
    });
    const words = mask?.words ?? f.ints(-1);
    f.set(this.lanes, this.#isFirst && !repeats ? words : v128.or(this.lanes, words));
    this.#isFirst = false;
  }

  /** If `value` is a choice between the preset and another, gives the other and its lanes, to save a blend. */
  #narrow(mask: Mask, value: Value, preset: Value): [Mask, Value] {
    const operands = this.#operands;
    const choice = operands.computed.get(value);
    const [condition, ...arms] = choice?.operator === 'select' ? choice.args : [];
    const same = arms.findIndex((arm) => isSameValue(arm, preset));
    if (same < 0) return [mask, value];
    return [
      combineMasks(operands.f, same ? v128.and : v128.andnot, [mask, operands.mask(condition)]),
      arms[1 - same],
    ];
  }
}
