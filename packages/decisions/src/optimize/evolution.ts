import { formatCount, InputError } from '@samedice/base';
import { StreamCreator } from '@samedice/rng';
import { namedStreamIndex } from '@samedice/sim';
import type { Seed } from '@samedice/sim/options';
import { ascending, breachOf, distinct, type Searching, Track } from './heat.ts';
import { SearchDistribution } from './search-distribution.ts';
import type { Candidate, SearchSpace } from './search-space.ts';

/** The estimate of the winner, and each of the two heats among the finalists, take this share of the budget. */
const FINAL_SHARE = 0.1;
const FINALISTS_OF_LAST_ROUND = 8;
const FINALISTS_OF_LAST_HEAT = 4;
/** Points tried for each policy wanted, since some repeat and the schema refuses others. */
const FIRST_ROUND_TRIES = 200;
const LATER_TRIES = 20;
/** If the schema refuses more of the points than this, later rounds run out of tries. */
const STARVED = 1 - 1 / LATER_TRIES;

/** Up to `size` different policies: at the `preferred` points, and then at points drawn. */
function propose(
  space: SearchSpace,
  preferred: readonly (readonly number[])[],
  draw: () => number[],
  { size, tries }: { size: number; tries: number },
): Candidate[] {
  const seen = new Set<string>();
  const candidates: Candidate[] = [];
  for (let attempt = 0; attempt < size * tries && candidates.length < size; attempt++) {
    const values = space.valuesAt(preferred[attempt] ?? draw());
    const candidate = seen.has(values.join()) ? undefined : space.candidate(values);
    seen.add(values.join());
    if (candidate) candidates.push(candidate);
  }
  if (candidates.length > 0) return candidates;
  throw new InputError(
    `The model allows none of the ${formatCount(seen.size)} policies tried within the bounds. ${space.firstRefusal} ` +
      'Change the bounds, or give a policy that it allows with --policy.',
  );
}

/** An evolution strategy. It ranks by the objective those that seem to meet the constraints, and the rest by their breach. */
export class Evolution {
  readonly distribution: SearchDistribution;
  readonly #space: SearchSpace;
  readonly #track: Track;
  /** Of the constraints. */
  readonly #scales: readonly number[];
  /** Allowances are counted in so many groups, which is the least that a policy is run for. */
  readonly #unit: number;

  constructor(space: SearchSpace, track: Track, scales: readonly number[] = [], unit: number = 1) {
    this.#space = space;
    this.#track = track;
    this.#scales = scales;
    this.#unit = unit;
    this.distribution = new SearchDistribution(
      space.axes.map(({ low, high, step }) => step / (high - low) / 2),
    );
  }

  /** Gives the finalists: the best of the last round, and the leader of each. */
  *explore(
    seed: Seed | undefined,
    starts: readonly (readonly number[])[],
    allowance: number,
  ): Searching<Candidate[]> {
    const [space, { distribution }] = [this.#space, this];
    const ownSeed = namedStreamIndex('optimize', String(seed ?? ''), 2n ** 64n);
    const stream = new StreamCreator({ generator: 'philox4x32', seed: ownSeed }).stream(0);
    const dimension = space.axes.length;
    const size = Math.min(32 + 16 * dimension, Math.max(8, Math.floor(Math.sqrt(allowance) / 2)));
    const count = Math.max(1, Math.min(8 + 2 * dimension, 40, Math.floor(allowance / (4 * size))));
    const draw = (): number[] => distribution.sample(stream);
    const leaders: Candidate[] = [];
    let ranked: Candidate[] = [];
    for (let round = 0; round < count; round++) {
      // Later rounds must tell closer policies apart. The weights count + 2 × round add up to the divisor.
      const share = Math.floor((allowance * (count + 2 * round)) / (count * (2 * count - 1)));
      const candidates =
        round === 0
          ? propose(space, starts, draw, { size: Math.min(4 * size, share), tries: FIRST_ROUND_TRIES })
          : propose(space, [ranked[0].point, distribution.mean], draw, {
              size: Math.min(size, share),
              tries: LATER_TRIES,
            });
      ranked = yield* this.rank(candidates, share);
      leaders.unshift(ranked[0]);
      distribution.learn(ranked.map(({ point }) => point));
    }
    return distinct([...ranked.slice(0, FINALISTS_OF_LAST_ROUND), ...leaders]);
  }

  /** Best first, on common random numbers. Takes only as many candidates as the allowance can run once. */
  *rank(all: readonly Candidate[], allowance: number): Searching<Candidate[]> {
    const candidates = all.slice(0, allowance);
    if (candidates.length === 1) return candidates;
    const findings = yield* this.#track.run(
      candidates,
      Math.floor(allowance / candidates.length) * this.#unit,
    );
    const breaches = findings.map(([, ...rest]) =>
      breachOf(
        rest.map(({ value }) => value),
        this.#scales,
      ),
    );
    // Among equal breaches, the objective would only lead further from what is feasible.
    const byObjective = (a: number, b: number): number =>
      breaches[a] > 0 ? 0 : ascending(findings[a][0].value, findings[b][0].value);
    return [...candidates.keys()]
      .sort((a, b) => ascending(breaches[a], breaches[b]) || byObjective(a, b) || a - b)
      .map((at) => candidates[at]);
  }
}

export function tellIfStarved(space: SearchSpace, notify: (message: string) => void): void {
  if (space.refusedShare <= STARVED) return;
  notify(
    `The schema refused ${Math.floor(100 * space.refusedShare)}% of the policies tried, so the search may have missed ` +
      'better ones. Narrow the bounds or give them steps. If fields must add up to a total, say so with --total.',
  );
}

export interface SearchSettings {
  readonly budget: number;
  readonly groupSize: number;
  readonly seed: Seed | undefined;
  notify(message: string): void;
}

/** The whole search `evolution`. What it asks for follows from what it is told, so a checkpoint need only hold that. Frozen. */
export function* searchByEvolution(
  space: SearchSpace,
  { budget, groupSize, seed, notify }: SearchSettings,
): Searching<void> {
  const groups = Math.floor(budget / groupSize);
  const finalShare = Math.floor(FINAL_SHARE * groups);
  const replications = finalShare * groupSize;
  // The estimate keeps the first replications to itself, so that a plain run of the winner repeats it.
  const search = new Evolution(space, new Track(groupSize, replications));
  const finalists = yield* search.explore(seed, space.start ? [space.start] : [], groups - 3 * finalShare);
  tellIfStarved(space, notify);
  const heat = yield* search.rank(finalists, finalShare);
  const [winner] = yield* search.rank(heat.slice(0, FINALISTS_OF_LAST_HEAT), finalShare);
  yield { candidates: [winner], done: 0, replications, isFinal: true };
}
