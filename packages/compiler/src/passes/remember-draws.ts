// Keyed and Sobol draws are computed from their address, so a back end has no stream whose draws it could share among
// policies. This pass finds that work by what it depends on, and keeps its results for the next policy.

import { entryOf } from '../entry-of.ts';
import { Builder } from '../ir/builder.ts';
import type { Body, Instruction, Memory, Routine, Value } from '../ir/types.ts';
import { i32, newLabel, newValue } from '../ir/values.ts';
import {
  bodiesOf,
  freeValuesOf,
  hasNode,
  isOrHas,
  isPure,
  mapBodies,
  operandsOf,
  resultsOf,
  walk,
  walkNode,
} from '../ir/walk.ts';

/** Less work than this is quicker to repeat. */
const LEAST_WORK = 32;
/** After a chain of so many steps a draw is whole, and whatever joins it is no key but the model's state. */
const WHOLE_DEPTH = 16;
const MOST_KEYS = 3;
const MOST_SITES = 256;
const ALL_SLOTS = 2 ** 18;
const MOST_SLOTS = 2 ** 16;
/** Odd numbers that spread the later keys over the slots. */
const SPREADS = [1, 40_503, 25_033];

/** Memories that last from one policy to the next. Before each group of replications, the back end raises `epoch`. */
export interface Remembered {
  readonly main: Routine;
  /** It holds a number from 1 to below `epochs`. When that starts over, `stamps` must be filled with 0. */
  readonly epoch: Memory;
  readonly epochs: number;
  readonly stamps: readonly Memory[];
}

/** A value is a pure function of its `keys` and, if it is `drawn`, of the replication's number. */
interface Origin {
  readonly keys: readonly Value[];
  readonly drawn: boolean;
  readonly depth: number;
}

/** Instructions of one body that serve only the last of them. */
interface Site {
  readonly instructions: Instruction[];
  readonly keys: readonly Value[];
}

const OF_REPLICATION: Origin = { keys: [], drawn: true, depth: 0 };

function sizeOf(instruction: Instruction): number {
  let size = 0;
  walkNode(instruction, ({ kind }) => {
    size += kind === 'loop' ? LEAST_WORK : 1;
  });
  return size;
}

/** Those that hold a word of the replication's number and nothing else. */
function numberMemories({ body }: Routine): Set<Memory> {
  const words = new Set<Value>();
  const holds = new Map<Memory, boolean>();
  walk(body, (node) => {
    if (node.kind === 'replication') words.add(node.result);
    if (node.kind === 'store') holds.set(node.memory, !holds.has(node.memory) && words.has(node.args[1]));
  });
  return new Set([...holds].flatMap(([memory, isNumber]) => (isNumber && memory.size === 1 ? memory : [])));
}

/** A value that has no origin here is a key of its own. */
function findOrigins(routine: Routine): Map<Value, Origin> {
  const origins = new Map<Value, Origin>();
  const ofPolicy = new Set<Value>();
  const numbers = numberMemories(routine);
  function originOf(instruction: Instruction): Origin | undefined {
    const free = [...freeValuesOf(instruction)];
    const inputs = free.map((value) => origins.get(value) ?? { keys: [value], drawn: false, depth: 0 });
    const keys = [...new Set(inputs.flatMap((input) => input.keys))];
    const drawn = inputs.some((input) => input.drawn);
    if (
      isOrHas(instruction, ({ kind }) => kind === 'policy') ||
      (!drawn && free.some((value) => ofPolicy.has(value)))
    ) {
      for (const result of resultsOf(instruction)) ofPolicy.add(result);
      return undefined;
    }
    const joinsState = inputs.some((input) => input.depth >= WHOLE_DEPTH && input.keys.length < keys.length);
    if (joinsState || keys.length > (drawn ? MOST_KEYS : 1) || keys.some(({ type }) => type !== 'i32'))
      return undefined;
    return {
      keys,
      drawn,
      depth: drawn ? Math.max(...inputs.map(({ depth }) => depth)) + sizeOf(instruction) : 0,
    };
  }
  function visit({ instructions, ending }: Body): void {
    for (const instruction of instructions) {
      const isNumber =
        instruction.kind === 'replication' ||
        (instruction.kind === 'load' && numbers.has(instruction.memory));
      const origin = isNumber ? OF_REPLICATION : isPure(instruction) && originOf(instruction);
      if (origin) for (const result of resultsOf(instruction)) origins.set(result, origin);
      else bodiesOf(instruction).forEach(visit);
    }
    bodiesOf(ending).forEach(visit);
  }
  visit(routine.body);
  return origins;
}

/** By their last instructions. */
function findSites(routine: Routine, origins: ReadonlyMap<Value, Origin>): Map<Instruction, Site> {
  const uses = new Map<Value, number>();
  const bodies = [routine.body];
  walk(routine.body, (node) => {
    for (const value of operandsOf(node)) uses.set(value, (uses.get(value) ?? 0) + 1);
    bodies.push(...bodiesOf(node));
  });
  const sites = new Map<Instruction, Site>();
  for (const { instructions } of bodies) {
    /** For each value, the site of each of its uses so far. */
    const users = new Map<Value, Site[]>();
    const found: Site[] = [];
    for (const instruction of instructions.toReversed()) {
      const results = resultsOf(instruction);
      const origin = origins.get(results[0]);
      if (!origin?.drawn || !isPure(instruction)) continue;
      const served = results.flatMap((result) => users.get(result) ?? []);
      const useCount = results.reduce((count, result) => count + (uses.get(result) ?? 0), 0);
      const isPart =
        served.length > 0 && served.length === useCount && served.every((site) => site === served[0]);
      const site = isPart ? served[0] : { instructions: [], keys: origin.keys };
      if (!isPart) found.push(site);
      site.instructions.push(instruction);
      walkNode(instruction, (node) => {
        for (const value of operandsOf(node)) entryOf(users, value, () => []).push(site);
      });
    }
    for (const site of found) {
      const work = site.instructions.reduce((sum, instruction) => sum + sizeOf(instruction), 0);
      if (work >= LEAST_WORK && sites.size < MOST_SITES)
        sites.set(site.instructions[0], { ...site, instructions: site.instructions.toReversed() });
    }
  }
  return sites;
}

interface Setting {
  readonly slots: number;
  readonly epoch: Value;
  /** Present if the four replications of a group take turns in one memory. */
  readonly lane?: Value;
  readonly stamps: Memory[];
}

/** A site's instructions, done only if its slot holds the results of another group or of other keys. */
function remembering(
  { instructions, keys }: Site,
  { slots, epoch, lane, stamps }: Setting,
): readonly Instruction[] {
  const build = new Builder();
  const size = (keys.length > 0 ? slots : 1) * (lane ? 4 : 1);
  const results = resultsOf(instructions[instructions.length - 1]);
  const kept = results.map(({ type }): Memory => ({ type: type === 'f64' ? type : 'i32', size }));
  return build.body(() => {
    const spread = keys.reduce(
      (sum, key, at) => build.compute('add', sum, build.compute('mul', key, i32(SPREADS[at]))),
      i32(0),
    );
    const own = build.compute('and', spread, i32(slots - 1));
    const slot = lane ? build.compute('add', build.compute('shl', own, i32(2)), lane) : own;
    // The slot and the other keys give the low bits of the first, which leaves those free for the epoch.
    const tags = [
      build.compute('or', build.compute('and', keys[0] ?? i32(0), i32(-slots)), epoch),
      ...keys.slice(1),
    ];
    const tagged = tags.map((): Memory => ({ type: 'i32', size }));
    stamps.push(tagged[0]);
    const isKept = tags
      .map((tag, at) => build.compute('eq', build.load(tagged[at], slot), tag))
      .reduce((all, one) => build.compute('and', all, one));
    const done = newLabel();
    const body = build.body(() =>
      build.branch(
        isKept,
        () => build.jump(done),
        () => {
          for (const instruction of instructions) build.emit(instruction);
          for (const [at, result] of results.entries())
            build.store(
              kept[at],
              slot,
              result.type === 'bool' ? build.compute('select', result, i32(1), i32(0)) : result,
            );
          for (const [at, tag] of tags.entries()) build.store(tagged[at], slot, tag);
          build.jump(done);
        },
      ),
    );
    build.emit({ kind: 'block', label: done, body, isQuick: true });
    for (const [at, result] of results.entries()) {
      if (result.type !== 'bool') build.emit({ kind: 'load', result, memory: kept[at], args: [slot] });
      else
        build.emit({ kind: 'compute', result, operator: 'eq', args: [build.load(kept[at], slot), i32(1)] });
    }
    build.jump(newLabel());
  }).instructions;
}

/**
 * Pass: kernel form → a form that is fit only for emitting, since a remembered value is defined twice. It is undefined if
 * there is nothing to remember. `inTurn` says that the replications of a group run one at a time.
 */
export function rememberDraws(routine: Routine, inTurn: boolean): Remembered | undefined {
  if (!hasNode(routine.body, ({ kind }) => kind === 'replication')) return undefined;
  const sites = findSites(routine, findOrigins(routine));
  if (sites.size === 0) return undefined;
  const slots = Math.min(MOST_SLOTS, 2 ** Math.floor(Math.log2(ALL_SLOTS / sites.size)));
  const epoch: Memory = { type: 'i32', size: 1 };
  const [current, low, lane] = [newValue('i32'), newValue('i32'), newValue('i32')];
  const setting: Setting = { slots, epoch: current, lane: inTurn ? lane : undefined, stamps: [] };
  const moved = new Set([...sites.values()].flatMap(({ instructions }) => instructions));
  const replace = ({ instructions, ending }: Body): Body => ({
    instructions: instructions.flatMap((instruction) => {
      const site = sites.get(instruction);
      return site
        ? remembering(site, setting)
        : moved.has(instruction)
          ? []
          : mapBodies(instruction, replace);
    }),
    ending: mapBodies(ending, replace),
  });
  const { instructions, ending } = replace(routine.body);
  const start: Instruction[] = [
    { kind: 'load', result: current, memory: epoch, args: [i32(0)] },
    { kind: 'replication', result: low, word: 'low', args: [] },
    { kind: 'compute', result: lane, operator: 'and', args: [low, i32(3)] },
  ];
  const main = { ...routine, body: { instructions: [...start, ...instructions], ending } };
  return { main, epoch, epochs: slots, stamps: setting.stamps };
}
