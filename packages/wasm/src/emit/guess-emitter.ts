import { type Body, bodiesOf, type Kernel, type Routine } from '@samedice/compiler';
import { LANE_COUNT } from '../assembler/lanes.ts';
import type { Emitter } from '../tuning.ts';
import { nodeCost } from './costs.ts';
import { type Divergence, ONE_LANE, partsLanes } from './divergence.ts';

const TURNS_PER_LOOP = 8;
/** What a branch on random data costs, on average, in wrong guesses. */
const UNPREDICTABLE_BRANCH = 30;

/** How often a branch's arm runs, for one lane and for any of four. */
const ARM = { lane: 0.5, group: 0.8 };

/** The guess flatters lanes, as it ignores the blends and registers that masks take. These allow for that.
 * Objects and arrays that grow flatter them more, since each lane has them at other addresses. */
const GAIN = { hopeless: 0.7, even: 1.75, evenWithHeap: 2.5, sure: 3 };

/** A guess at how many times faster a routine runs on four lanes under masks than on one lane four times. */
function gainFromLanes(routine: Routine, divergence: Divergence): number {
  let together = 0;
  let alone = 0;
  /** `lane` is how often one lane runs the body, and `group` how often the four do. */
  function visit(body: Body, lane: number, group: number): void {
    for (const node of [...body.instructions, body.ending]) {
      together += group * nodeCost(node, divergence);
      alone += lane * nodeCost(node, ONE_LANE);
      let factor = { lane: 1, group: 1 };
      if (node.kind === 'loop') factor = { lane: TURNS_PER_LOOP, group: TURNS_PER_LOOP };
      if (node.kind === 'branch' && partsLanes(node, divergence)) {
        alone += lane * UNPREDICTABLE_BRANCH;
        factor = ARM;
      }
      for (const inner of bodiesOf(node)) visit(inner, lane * factor.lane, group * factor.group);
    }
  }
  visit(routine.body, 1, 1);
  return (LANE_COUNT * alone) / together;
}

/** The emitter that looks faster for a kernel, and the other as `rival` if it is a close call. */
export function guessEmitter(
  { main, memories, isMerged }: Kernel,
  divergence: Divergence,
): { emitter: Emitter; rival?: Emitter } {
  // Lanes that are in different states of a merged kernel take turns, and seldom meet again.
  if (isMerged && divergence.masked.size > 0) return { emitter: 'scalar' };
  const gain = gainFromLanes(main, divergence);
  const even = memories.some(({ perRoom }) => perRoom) ? GAIN.evenWithHeap : GAIN.even;
  const [emitter, other]: Emitter[] = gain >= even ? ['vector', 'scalar'] : ['scalar', 'vector'];
  return { emitter, rival: gain > GAIN.hopeless && gain < GAIN.sure ? other : undefined };
}
