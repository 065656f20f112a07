import type { Body, Branch, Jump, Label, Memory, Routine, Simple, Source, Value } from '@samedice/compiler';

/** What may differ between the lanes of a routine. All else is uniform, and is kept in scalars. */
export interface Divergence {
  /** Values and memories that differ, and sources whose lanes may be at different positions. */
  readonly varying: ReadonlySet<Value | Memory | Source>;
  /** Labels that the lanes may reach at different times, or that only some of them reach. */
  readonly masked: ReadonlySet<Label>;
  /** Masked labels whose body some lanes may leave for a label further out. */
  readonly leaky: ReadonlySet<Label>;
}

/** The divergence of a routine that runs one lane at a time. */
export const ONE_LANE: Divergence = { varying: new Set(), masked: new Set(), leaky: new Set() };

/** Whether a body does nothing but give up. A branch to it is a check, and parts no lanes. */
export function onlyFails({ instructions, ending }: Body): boolean {
  return ending.kind === 'fail' && instructions.length === 0;
}

export function partsLanes(branch: Branch, { varying }: Divergence): boolean {
  return varying.has(branch.condition) && !onlyFails(branch.yes) && !onlyFails(branch.no);
}

export function isSameValue(a: Value, b: Value): boolean {
  return a === b || (a.constant !== undefined && Object.is(a.constant, b.constant));
}

/** What encloses a place in a routine: a label's body, or an arm of a branch that parts the lanes. */
type Frame = { readonly label: Label; readonly isLoop: boolean } | 'arm';

/**
 * Finds the divergence of a routine whose draws and `differing` params vary. The lanes have one copy of each `common` memory
 * between them. Facts only grow, until none is new.
 */
export function findDivergence(
  routine: Routine,
  differing: readonly Value[] = routine.params,
  common?: ReadonlySet<Memory>,
): Divergence {
  const varying = new Set<Value | Memory | Source>(differing);
  const masked = new Set<Label>();
  const leaky = new Set<Label>();
  const divergence = { varying, masked, leaky };
  const frames: Frame[] = [];
  const firstJumps = new Map<Label, Jump>();
  const varies = (value: Value): boolean => varying.has(value);

  function visitSimple(instruction: Simple, partial: boolean): void {
    const differs = instruction.args.some(varies);
    if (instruction.kind === 'store' && (differs || partial) && !common?.has(instruction.memory))
      varying.add(instruction.memory);
    if (instruction.kind === 'draw' && (differs || partial)) varying.add(instruction.source);
    const readsLanes =
      instruction.kind === 'draw' ||
      instruction.kind === 'replication' ||
      (instruction.kind === 'load' && varying.has(instruction.memory));
    if (instruction.result && (differs || readsLanes)) varying.add(instruction.result);
  }

  function visitJump(jump: Jump): void {
    let parted = false;
    let leavesAtDifferentTurns = false;
    for (const frame of frames.toReversed()) {
      if (frame !== 'arm' && parted) masked.add(frame.label);
      if (frame !== 'arm' && frame.label === jump.label) break;
      parted ||= frame === 'arm' || masked.has(frame.label);
      if (frame === 'arm' || !parted) continue;
      leaky.add(frame.label);
      leavesAtDifferentTurns ||= frame.isLoop;
    }
    const first = firstJumps.get(jump.label) ?? jump;
    firstJumps.set(jump.label, first);
    jump.args.forEach((arg, at) => {
      const disagrees = masked.has(jump.label) && !isSameValue(arg, first.args[at]);
      if (varies(arg) || disagrees || leavesAtDifferentTurns) varying.add(jump.label.params[at]);
    });
  }

  function within(frame: Frame, body: Body, partial: boolean): void {
    frames.push(frame);
    visit(body, partial);
    frames.pop();
  }

  /** `partial` says that some lanes may be off. */
  function visit({ instructions, ending }: Body, partialAtFirst: boolean): void {
    let partial = partialAtFirst;
    for (const instruction of instructions) {
      if (instruction.kind === 'block') {
        within({ label: instruction.label, isLoop: false }, instruction.body, partial);
        partial ||= leaky.has(instruction.label);
      } else visitSimple(instruction, partial);
    }
    if (ending.kind === 'jump') visitJump(ending);
    if (ending.kind === 'loop') {
      for (const [at, arg] of ending.args.entries()) if (varies(arg)) varying.add(ending.label.params[at]);
      within({ label: ending.label, isLoop: true }, ending.body, partial || masked.has(ending.label));
    }
    if (ending.kind !== 'branch') return;
    for (const arm of [ending.yes, ending.no]) {
      if (partsLanes(ending, divergence)) within('arm', arm, true);
      else visit(arm, partial);
    }
  }

  for (let known = -1; known < varying.size + masked.size + leaky.size; ) {
    known = varying.size + masked.size + leaky.size;
    within({ label: routine.exit, isLoop: false }, routine.body, false);
  }
  return divergence;
}
