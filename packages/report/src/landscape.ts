import { canonicalText, describeFields } from '@samedice/base';
import { type Axis, axisOver, fieldsOf, levelsOf, membersOfPlane } from './plane.ts';
import { gridFields, type Study, varyingFields } from './study.ts';

/** The policies that differ from the leader in one or two fields alone, laid out along those. */
export interface Landscape {
  readonly axes: readonly Axis[];
  readonly members: readonly number[];
  /** The other fields that vary, with the values at which they are held, as in `a=1,b=2`. */
  readonly held: string;
  /** Whether levels were left out. */
  readonly thinned: boolean;
}

const MOST_ON_CURVE = 200;
const MOST_ON_SIDE = 40;
/** Scattered policies make no surface. */
const LEAST_FILLED = 0.4;

/** At most `most` levels, evenly spaced so as to include `kept`. */
function thin(levels: readonly unknown[], most: number, kept: unknown): unknown[] {
  const step = Math.ceil(levels.length / most);
  const phase = levels.map(canonicalText).indexOf(canonicalText(kept)) % step;
  return levels.filter((_, position) => position % step === Math.max(0, phase));
}

/** A curve along one numeric field or a surface over two fields. Undefined if the policies form neither. */
export function landscapeOf({ result, policies, leader }: Study): Landscape | undefined {
  // A grid's points follow the listed policies, which may lie anywhere, but may also be points of the grid.
  const points = result.experiment.grid ? policies.slice(result.experiment.policies.length) : policies;
  const order = gridFields(result.experiment);
  const varying = varyingFields(points).sort((a, b) => order.indexOf(a) - order.indexOf(b));
  if (varying.length === 0) return undefined;
  const [drawn, others] = [varying.slice(0, 2), varyingFields(policies)];
  const all = drawn.map((field) => levelsOf(drawn.length === 1 ? policies : points, field));
  if (drawn.length === 1 && !(all[0].length > 2 && all[0].every((level) => typeof level === 'number'))) {
    return undefined;
  }
  const anchor = leader !== undefined && points.includes(policies[leader]) ? policies[leader] : points[0];
  const held = fieldsOf(
    anchor,
    others.filter((field) => !drawn.includes(field)),
  );
  const most = drawn.length === 1 ? MOST_ON_CURVE : MOST_ON_SIDE;
  const axes = drawn.map((field, index) => axisOver(policies, field, thin(all[index], most, anchor[field])));
  const members = membersOfPlane(policies, policies.keys(), axes, held);
  if (members.length < LEAST_FILLED * axes.reduce((cells, { levels }) => cells * levels.length, 1))
    return undefined;
  return {
    axes,
    members,
    held: describeFields(held),
    thinned: axes.some(({ levels }, index) => levels.length < all[index].length),
  };
}
