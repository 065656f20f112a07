import { type Bail, type Caution, moreCautious } from '@samedice/compiler';
import type { Program } from './program.ts';
import type { Emitter } from './tuning.ts';

/** A lost trial costs about a third of a second, which only a run with this long to go can spare. */
const WORTH_A_TRIAL_MS = 8000;
/** A program is judged by its best batch in this much time, and in at least three, since the first warms it up. */
const JUDGED_AFTER_MS = 300;
const JUDGED_AFTER_BATCHES = 3;

export type Build = (choices: { caution: Caution; emitter?: Emitter }) => Promise<Program>;

interface Candidate {
  readonly program: Promise<Program>;
  batches: number;
  spentMs: number;
  bestPace: number;
}

/** Decides which build of a kernel the next batch runs. All builds give the same bits. */
export class ProgramChoice {
  readonly #build: Build;
  #caution: Caution;
  #current: Candidate;
  /** The first guess, while its rival is on trial. */
  #benched: Candidate | undefined;
  #hadTrial = false;
  readonly #builtWith: WeakMap<Promise<Program>, Caution> = new WeakMap();

  constructor(build: Build, caution: Caution) {
    this.#caution = caution;
    this.#build = build;
    this.#current = this.#candidate();
  }

  get current(): Promise<Program> {
    return this.#current.program;
  }

  /** Told that a program gave up. Returns whether `current` may do better. */
  bailed(program: Promise<Program>, bail: Bail, mostRoom: number): boolean {
    if (bail === 'fault') return false;
    if (this.#builtWith.get(program) !== this.#caution) return true;
    const next = moreCautious(this.#caution, [bail], mostRoom);
    if (!next) return false;
    this.#caution = next;
    this.startOver();
    return true;
  }

  /** For when `build` would now give another program. */
  startOver(): void {
    this.#current = this.#candidate();
    this.#benched = undefined;
    this.#hadTrial = false;
  }

  /** Told how a batch went. Where the guess between the emitters was close, it tries the other and keeps the faster. */
  async record(
    program: Promise<Program>,
    count: number,
    milliseconds: number,
    remainingMs: number,
  ): Promise<void> {
    const { rival } = await program;
    const candidate = this.#current;
    if (program !== candidate.program) return;
    candidate.batches++;
    candidate.spentMs += milliseconds;
    candidate.bestPace = Math.min(candidate.bestPace, milliseconds / count);
    if (candidate.batches < JUDGED_AFTER_BATCHES || candidate.spentMs < JUDGED_AFTER_MS) return;
    if (this.#benched) {
      if (this.#benched.bestPace <= candidate.bestPace) this.#current = this.#benched;
      this.#benched = undefined;
    } else if (rival && !this.#hadTrial && remainingMs > WORTH_A_TRIAL_MS) {
      this.#hadTrial = true;
      this.#benched = candidate;
      this.#current = this.#candidate(rival, program);
    }
  }

  /** `fallback` stands in for a rival that cannot be built, as when four lanes take too much memory. */
  #candidate(emitter?: Emitter, fallback?: Promise<Program>): Candidate {
    const program = this.#build({ caution: this.#caution, emitter }).catch(fallback && (() => fallback));
    // A build that is given up as the session closes has nobody left to tell.
    program.catch(() => {});
    this.#builtWith.set(program, this.#caution);
    return { program, batches: 0, spentMs: 0, bestPace: Number.POSITIVE_INFINITY };
  }
}
