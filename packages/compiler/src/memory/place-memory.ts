import { entryOf } from '../entry-of.ts';
import type { OpenBody } from '../ir/builder.ts';
import type { Extent, Value } from '../ir/types.ts';
import { i32 } from '../ir/values.ts';
import { newWord } from '../ir/words.ts';
import type { Context } from '../lower/context.ts';
import { Outside } from '../source/outside.ts';
import { ELEMENTS, LENGTH, type Shape } from '../values/shape.ts';
import { ARENA, LONGEST_ARRAY } from './arena.ts';
import { Collector } from './collector.ts';
import { resize } from './layout.ts';
import type { Gap, Loop, Site } from './ledger.ts';
import { Lifetimes } from './lifetimes.ts';
import { Pool } from './pool.ts';

/** Up to so many numbers, keeping all the objects of a site is cheaper than collecting them. */
const MOST_UNCOLLECTED = 2 ** 14;
/** In a pool that grows, longer arrays go in an arena, so that unused numbers take little memory. */
const LONGEST_POOLED = 8;
/** The most numbers in the fixed arrays of one shape. */
const MOST_FIXED = 2 ** 24;
/** A collector for more shapes doubles a kernel's code, so it waits until the room has once run out. */
const MOST_SHAPES_AT_FIRST = 24;
/** A loop with no more turns than this leaves its garbage to the loop around it. */
const FEW_TURNS = 16;

/** How many of a site's objects can be in use at once, and the loop whose every run starts them anew. */
interface Need {
  readonly count: number;
  readonly within?: Loop;
}

function needOf(site: Site, lifetimes: Lifetimes): Need {
  const within = lifetimes.outlived(site);
  if (!within) return { count: 1 };
  const loops = [...(site.loop as Loop).outwards()].filter((loop) => within.encloses(loop));
  const count = loops.reduce((product, { trips }) => product * Math.max(1, Math.ceil(trips)), 1);
  return {
    count: count * Math.max(1, site.shape.root.capacity) <= MOST_UNCOLLECTED ? count : Infinity,
    within,
  };
}

function sizeMemories({ layout }: Context, shape: Shape, pool: Pool): void {
  const extent: Extent = { size: pool.fixed, perRoom: pool.grows ? 1 : undefined };
  const { arena, links } = pool;
  const frames = layout.frames.get(shape);
  for (const memory of [
    links,
    ...(arena ? [arena.starts, arena.bases, arena.sizes] : []),
    ...(frames ? [frames] : []),
  ])
    resize(memory, extent);
  const sums = layout.sums.get(shape);
  if (sums) resize(sums, extent, shape.capacity);
  for (const [key, cell] of shape.fields) {
    const columns = layout.columnsOf(cell);
    const { family } = shape;
    if (key === ELEMENTS && family.kind === 'array' && family.type !== Array)
      Object.assign(columns.number, { isTyped: true });
    if (key === LENGTH) Object.assign(columns.number, { range: [0, LONGEST_ARRAY] });
    for (const memory of Object.values(columns)) {
      if (key !== ELEMENTS) resize(memory, extent);
      else if (arena) resize(memory, ARENA);
      else resize(memory, extent, Math.max(1, shape.capacity));
    }
  }
}

/**
 * The loops whose turns start with a chance to collect. Mostly the outermost loops of `run` will do. A thorough kernel
 * also has one in every inner loop and procedure, for which each call must note what is in use.
 */
function safepointsOf(loops: readonly Loop[], growing: ReadonlySet<Site>, thorough: boolean): Set<Loop> {
  const found = new Set<Loop>();
  for (const loop of loops) {
    const makesGarbage = loop.calls || loop.sites.some((site) => growing.has(site));
    if (
      !makesGarbage ||
      !loop.runsModel ||
      loop.parallel ||
      loop.suspends ||
      (loop.procedure === loop && !loop.entry)
    )
      continue;
    const isCovered =
      loop.procedure !== undefined ||
      loop.trips <= FEW_TURNS ||
      [...loop.outwards()].some((outer) => found.has(outer));
    if (thorough || !isCovered) found.add(loop);
  }
  return found;
}

/**
 * Pass: a draft with gaps → a draft. Gives each object its number, sizes the memories and adds the collector. It may
 * instead find that some arrays must be loose, which takes another round of lowering.
 */
export function placeMemory(cx: Context, top: OpenBody, thorough: boolean): void {
  const { ledger, layout, analysis, build, code } = cx;
  const lifetimes = new Lifetimes(ledger);
  const pools = new Map<Shape, Pool>();
  const plans = ledger.sites.map((site) => {
    const shape = site.shape.root;
    const pool = entryOf(
      pools,
      shape,
      () => new Pool(shape.traits.has('loose') ? layout.arenaOf(shape) : undefined),
    );
    const need = needOf(site, lifetimes);
    const first = pool.fixed;
    if (need.count < Infinity) pool.fixed += need.count;
    else pool.grows = true;
    return { site, pool, first, ...need };
  });
  for (const [shape, pool] of pools) {
    if ((pool.grows && shape.capacity > LONGEST_POOLED) || pool.fixed * shape.capacity > MOST_FIXED)
      analysis.give(shape, 'loose');
    sizeMemories(cx, shape, pool);
    layout.grows ||= pool.grows || pool.arena !== undefined;
  }
  if (analysis.changed) return;
  for (const { site, pool, count } of plans) {
    if (!site.loop?.parallel || !(pool.arena || count === Infinity)) continue;
    const fault = 'is made inside `parallel`, but grows, has no known bound, or is kept after its iteration';
    cx.refusals.push(
      new Outside(
        fault,
        'Use numbers, records and arrays of a fixed length there. Uncompiled, iterations run in order and their rules are not checked',
        site.place,
      ),
    );
  }

  const prepend = (body: OpenBody, fill: () => void): void => {
    body.instructions = [...build.body(fill).instructions, ...body.instructions];
  };
  const fillGap = ({ body, label }: Gap, fill: (results: Value[]) => void): void => {
    build.within(body, () => {
      const results: Value[] = [];
      fill(results);
      build.jump(label, ...results);
    });
  };
  const growing = new Set(plans.flatMap(({ site, count }) => (count < Infinity ? [] : [site])));
  const possible = new Collector(cx, pools);
  const collects = growing.size > 0 && (thorough || possible.shapeCount <= MOST_SHAPES_AT_FIRST);
  const safepoints = collects ? safepointsOf(ledger.loops, growing, thorough) : new Set<Loop>();
  const collector = safepoints.size > 0 ? possible : undefined;
  const collectsInCalls = [...safepoints].some(({ procedure }) => procedure);

  const keepings = ledger.pauses.map(({ held, before, after, generator }) => {
    let keep: (() => void) | undefined;
    let pushed = 0;
    build.within(before.body, () => {
      if (generator) keep = collector?.keep(generator, held);
      else if (collectsInCalls) pushed = collector?.push(held) ?? 0;
    });
    fillGap(after, () => collector?.pop(pushed));
    return () => fillGap(before, () => keep?.());
  });
  for (const keeping of keepings) keeping();
  for (const precaution of ledger.precautions) fillGap(precaution, () => collector && precaution.fill());
  for (const loop of ledger.loops) {
    const collect = (): void => (safepoints.has(loop) ? collector?.safepoint(loop.held) : undefined);
    if (loop.entry) fillGap(loop.entry, collect);
    else if (safepoints.has(loop)) prepend(loop.body, collect);
  }
  for (const { site, pool, first, count, within } of plans) {
    const counter = newWord();
    if (within && count < Infinity) prepend(within.outer?.body ?? top, () => code.set(counter, first));
    fillGap(site, (results) => {
      const instance =
        count === Infinity ? pool.take(cx, collector !== undefined) : within ? code.get(counter) : i32(first);
      if (within && count < Infinity) {
        build.check(code.op('lt', instance, first + count));
        code.set(counter, code.op('add', instance, 1));
      }
      collector?.clear(site.shape.root, instance);
      results.push(instance);
    });
  }
  prepend(top, () => {
    for (const pool of pools.values()) pool.reset(code);
    collector?.reset();
  });
  collector?.finish();
}
