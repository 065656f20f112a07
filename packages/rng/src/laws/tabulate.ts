// Makes the table that `interpolate` reads. As in G. Derflinger, W. Hörmann and J. Leydold, "Random variate generation by
// numerical inversion when only the density is known", ACM TOMACS 20 (2010), a piece is a Newton polynomial that is halved
// until it is monotone and its error in u is small. Here the pieces start from fixed cells, so that most draws need no
// search, and the error is also bounded as a share of the nearer tail. Frozen.
import { CELLS, interpolate, MARGIN, PIECE } from './interpolate.ts';
import { type Law, type Recipe, tailsBefore, tailsOf } from './law.ts';

/** Under half of the errors that are promised, since only some points of a piece are tested. */
const ERROR = 4e-12;
const RELATIVE_ERROR = 4e-11;
/** Far more than any law is known to need, so that preparing one always ends. */
const MOST_PIECES = 100_000;
/** What the exact quantiles may be off by, as a share of their size. */
const NOISE = 8 * Number.EPSILON;

/** The Chebyshev–Lobatto points of degree 7 on [0, 1], and then two points between them that only test. */
const POINTS = [
  0, 0.04951556604879043, 0.1882550990706332, 0.3887395330218428, 0.6112604669781572, 0.8117449009293667,
  0.9504844339512095, 1, 0.283, 0.717,
];
const END = 7;
/** The nodes of degrees 7, 3 and 1. Where a piece spans few doubles, rounding makes the higher ones wobble. */
const NODE_SETS = [
  [0, 1, 2, 3, 4, 5, 6, END],
  [0, 2, 5, END],
  [0, END],
];

/** Past these, a polynomial's terms could overflow or lose their digits. */
function flushed(x: number): number {
  const size = Math.abs(x);
  return size < 1e-300 ? 0 : size > 1e300 ? x * Infinity : x;
}

/** The coefficients, lowest power first, of the polynomial that rises from 0 as the values do at these nodes. */
function polynomialThrough(nodes: readonly number[], values: Float64Array): number[] {
  const terms = [0, 0, 0, 0, 0, 0, 0, 0];
  const degree = nodes.length - 1;
  for (let i = 1; i <= degree; i++) terms[i] = values[nodes[i]] - values[0];
  for (let order = 1; order <= degree; order++) {
    for (let i = degree; i >= order; i--)
      terms[i] = (terms[i] - terms[i - 1]) / (POINTS[nodes[i]] - POINTS[nodes[i - order]]);
  }
  for (let i = degree - 1; i > 0; i--) {
    for (let k = i; k < degree; k++) terms[k] -= POINTS[nodes[i]] * terms[k + 1];
  }
  return terms;
}

/** Its greatest error at the points, as a share of the piece's width in u. Infinite unless it rises throughout. */
function errorOf(terms: readonly number[], values: Float64Array): number {
  let leastSlope = 0.99 * terms[1];
  for (let k = 2; k < terms.length; k++) leastSlope += k * Math.min(terms[k], 0);
  if (!(leastSlope >= 0)) return Infinity;
  let greatest = 0;
  for (let i = 1; i < POINTS.length; i++) {
    let sum = 0;
    let slope = 0;
    for (let k = terms.length - 1; k >= 0; k--) {
      slope = slope * POINTS[i] + sum;
      sum = sum * POINTS[i] + terms[k];
    }
    const excess = Math.abs(sum - (values[i] - values[0])) - NOISE * Math.abs(values[i]);
    if (!(excess <= 0)) greatest = Math.max(greatest, excess / slope || Infinity);
  }
  return greatest;
}

/** A point of the quantile function, which may jump there from `before` to `after`. */
interface Knot {
  readonly u: number;
  readonly before: number;
  readonly after: number;
}

/** The first u of a cell. */
function cellStart(cell: number): number {
  if (cell > CELLS / 2) return 1 - cellStart(CELLS - cell);
  const octave = cell >> 3;
  return MARGIN * (1 << (octave >> 1)) * (1 << ((octave + 1) >> 1)) * (1 + (cell & 7) / 8);
}

/** Where the cells start, and where each of the law's breaks does and ends. */
function knotsOf(law: Law): Knot[] {
  const knots = new Map<number, Knot>();
  for (const x of Array.from(law.breaks?.() ?? [])) {
    for (const [below, above] of [tailsBefore(law, x), tailsOf(law, x)]) {
      const u = below < above ? below : 1 - above;
      if (u > MARGIN && u < 1 - MARGIN) knots.set(u, { u, before: knots.get(u)?.before ?? x, after: x });
    }
  }
  for (let cell = 0; cell <= CELLS; cell++) {
    const u = cellStart(cell);
    if (knots.has(u)) continue;
    const x = flushed(law.locate(u, 1 - u));
    knots.set(u, { u, before: x, after: x });
  }
  return [...knots.values()].sort((one, other) => one.u - other.u);
}

function piecesOf(law: Law): Float64Array {
  const numbers: number[] = [];
  const values = new Float64Array(POINTS.length);
  function add(from: number, to: number, first: number, terms: readonly number[]): void {
    if (numbers.length > PIECE * MOST_PIECES)
      throw new RangeError('This distribution is too extreme to be drawn from. Give it milder arguments.');
    numbers.push(from, 1 / (to - from));
    for (let k = PIECE - 3; k > 0; k--) numbers.push(terms[k] ?? 0);
    numbers.push(first);
  }
  function cover(from: number, to: number, first: number, last: number, errorBefore: number): void {
    const width = to - from;
    const tolerance = Math.min(ERROR, RELATIVE_ERROR * Math.min(from, 1 - to));
    const middle = from + width / 2;
    if (first === last || width <= tolerance || middle === from || middle === to) {
      add(from, to, first, []);
      return;
    }
    const at = (offset: number): number =>
      Math.min(Math.max(flushed(law.locate(from + offset, 1 - from - offset)), first), last);
    let least = Infinity;
    if (last - first < Infinity) {
      for (let i = 0; i < POINTS.length; i++)
        values[i] = i === 0 ? first : i === END ? last : at(width * POINTS[i]);
      for (const nodes of NODE_SETS) {
        const terms = polynomialThrough(nodes, values);
        const error = width * errorOf(terms, values);
        least = Math.min(least, error);
        // If halving gained little, what is left is the error of the exact quantiles, as with a tiny shape.
        if (error > tolerance && (error > ERROR || error < errorBefore / 3 || error > least)) continue;
        add(from, to, first, terms);
        return;
      }
    }
    const centre = at(middle - from);
    cover(from, middle, first, centre, least);
    cover(middle, to, centre, last, least);
  }

  const knots = knotsOf(law);
  let reached = -Infinity;
  for (let i = 1; i < knots.length; i++) {
    const first = Math.max(reached, knots[i - 1].after);
    reached = Math.max(first, knots[i].before);
    cover(knots[i - 1].u, knots[i].u, first, reached, Infinity);
  }
  add(1 - MARGIN, 1, reached, []);
  return Float64Array.from(numbers);
}

const tables: WeakMap<Law, Recipe> = /* @__PURE__ */ new WeakMap();

function tabulate(law: Law): Recipe {
  const pieces = piecesOf(law);
  const count = pieces.length / PIECE - 1;
  const guide = new Int32Array(CELLS);
  let reach = 0;
  // A piece holds its last u and not its first, since a quantile function is continuous from the left.
  for (let cell = 0, piece = 0; cell < CELLS && (count > CELLS || law.breaks); cell++) {
    guide[cell] = piece;
    while (piece + 1 < count && pieces[PIECE * (piece + 1)] < cellStart(cell + 1)) piece++;
    reach = Math.max(reach, piece > guide[cell] ? 1 << (31 - Math.clz32(piece - guide[cell])) : 0);
  }
  const args = [pieces, guide, reach];
  return { quantile: interpolate, args, offset: 0, scale: 1, stepwise: false, margin: MARGIN };
}

/** The law's own recipe, or else its table, which is made on first use. */
export function recipeOf(law: Law): Recipe {
  if (!tables.has(law)) tables.set(law, law.recipe?.() ?? tabulate(law));
  return tables.get(law) as Recipe;
}
