import { math } from '@samedice/rng';
import { addToDigest, digestKey } from '@samedice/stats';

// Procedure KN with c = 1, from S.-H. Kim and B. L. Nelson, "A fully sequential procedure for indifference-zone
// selection in simulation", ACM TOMACS 11(3), 2001. In terms of sums: after r observations, a policy is dropped
// if it trails another by more than max(0, h²S² / 2δ − δr / 2), where S² is the variance of their difference
// in the first stage.

/** After a look at r observations, the next comes max(1, floor(r / 64)) later. Frozen. */
const LOOK_SPACING = 64;

export interface ScreeningOptions {
  readonly policyCount: number;
  readonly delta: number;
  readonly confidence: number;
  /** These two count replications, in whole groups. */
  readonly firstStage: number;
  readonly cap: number;
  /** An observation is the mean of so many replications. */
  readonly groupSize: number;
}

/** How a policy stood when it was dropped, or stands now. Scores are means; higher is better. */
export interface Standing {
  readonly replications: number;
  readonly score: number;
  /** The leader's score on the same replications, less this one. */
  readonly behind: number;
}

export interface Drop {
  readonly policy: number;
  readonly rival: number;
  /** How many of each there had been by then. */
  readonly observations: number;
  readonly stretches: number;
}

/** All that a screening has learnt. */
export interface ScreeningState
  extends Pick<
    Screening,
    'alive' | 'leader' | 'replications' | 'drops' | 'firstStage' | 'stretches' | 'digest'
  > {
  readonly sums: Float64Array;
  readonly recent: Float64Array;
  readonly margins: Float64Array;
  /** In the order of `drops`. */
  readonly standings: readonly Standing[];
  readonly lookedAt: number;
  readonly nextLook: number;
}

/** KN's h² for k policies and a first stage of n0 observations. */
export function squaredConstant(k: number, n0: number, confidence: number): number {
  const eta = (math.pow((2 * (1 - confidence)) / (k - 1), -2 / (n0 - 1)) - 1) / 2;
  return 2 * eta * (n0 - 1);
}

/** In replications. */
export function nextLookAfter(observations: number, { cap, groupSize }: ScreeningOptions): number {
  return Math.min(cap, (observations + Math.max(1, Math.floor(observations / LOOK_SPACING))) * groupSize);
}

/** A procedure that a contest feeds with outputs. */
export interface Screener
  extends Pick<
    Screening,
    'alive' | 'leader' | 'replications' | 'cap' | 'finished' | 'total' | 'standing' | 'forecast'
  > {
  state(): Pick<ScreeningState, 'digest' | 'drops' | 'stretches'>;
  readonly firstStage: readonly Float64Array[];
}

/** Drops policies as their scores come in. What it decides depends on the scores alone, not on their batches. */
export class Screening {
  /** In order of position. */
  alive: readonly number[];
  leader: number;
  replications: number;
  /** Of every output that it has used, by policy and by replication from the first. */
  readonly digest: Uint32Array;
  /** Each dropped policy, in turn, and the rival that dropped it. */
  readonly drops: Drop[];
  /** Each policy's observations in the first stage. */
  readonly firstStage: readonly Float64Array[];
  /** For each look after the first stage: the observations since the one before, and each policy's sum of them. */
  readonly stretches: { readonly count: number; readonly sums: Float64Array }[];
  readonly #options: ScreeningOptions;
  /** Of each policy's observations: those before the last look, and those since. */
  readonly #sums: Float64Array;
  readonly #recent: Float64Array;
  /** No more than each policy's distance from its nearest boundary. While above 0, its rivals need no visit. */
  readonly #margins: Float64Array;
  /** h²S² / 2δ against each rival, for the policies that the leader alone did not drop. */
  readonly #intercepts: Map<number, Float64Array> = new Map();
  readonly #dropped: Map<number, Standing>;
  readonly #keys: readonly Uint32Array[];
  readonly #scale: number;
  #lookedAt: number;
  #nextLook: number;

  constructor(options: ScreeningOptions, saved?: ScreeningState) {
    const { policyCount, firstStage, groupSize, confidence, delta } = options;
    const observations = firstStage / groupSize;
    this.#options = options;
    const everyPolicy = [...Array(policyCount).keys()];
    this.#keys = everyPolicy.map((policy) => digestKey(policy, 0));
    this.#scale = squaredConstant(policyCount, observations, confidence) / (2 * delta * (observations - 1));
    this.alive = saved?.alive ?? everyPolicy;
    this.leader = saved?.leader ?? 0;
    this.replications = saved?.replications ?? 0;
    this.digest = saved?.digest ?? new Uint32Array(4);
    this.drops = saved?.drops ?? [];
    this.stretches = saved?.stretches ?? [];
    this.firstStage = saved?.firstStage ?? everyPolicy.map(() => new Float64Array(observations));
    this.#sums = saved?.sums ?? new Float64Array(policyCount);
    this.#recent = saved?.recent ?? new Float64Array(policyCount);
    this.#margins = saved?.margins ?? new Float64Array(policyCount);
    this.#dropped = new Map(saved?.standings.map((standing, at) => [this.drops[at].policy, standing]));
    this.#lookedAt = saved?.lookedAt ?? 0;
    this.#nextLook = saved?.nextLook ?? firstStage;
  }

  /** It shares its arrays, so the next scores change it. */
  state(): ScreeningState {
    const { alive, leader, replications, drops, firstStage, stretches, digest } = this;
    return {
      ...{ alive, leader, replications, drops, firstStage, stretches, digest },
      ...{ sums: this.#sums, recent: this.#recent, margins: this.#margins },
      ...{ standings: [...this.#dropped.values()], lookedAt: this.#lookedAt, nextLook: this.#nextLook },
    };
  }

  get cap(): number {
    return this.#options.cap;
  }

  get finished(): boolean {
    return this.alive.length === 1 || this.#lookedAt === this.#options.cap;
  }

  /** Replications of one policy each that the procedure has used. */
  get total(): number {
    let total = this.alive.length * this.replications;
    for (const { replications } of this.#dropped.values()) total += replications;
    return total;
  }

  /**
   * Takes the next `count` replications, as far as it needs them. A score is `sign` times an output, which
   * `outputsOf` gives for any policy still alive. Returns a policy whose scores are not finite, if there is one.
   */
  add(count: number, sign: number, outputsOf: (policy: number) => Float64Array): number | undefined {
    const { firstStage, groupSize } = this.#options;
    const weight = sign / groupSize;
    for (let start = 0; start < count && !this.finished; ) {
      const end = Math.min(count, start + this.#nextLook - this.replications);
      for (const policy of this.alive) {
        const outputs = outputsOf(policy);
        let sum = this.#recent[policy];
        for (let at = start; at < end; at++) sum += weight * outputs[at];
        this.#recent[policy] = sum;
        for (let at = start; at < end; at++)
          addToDigest(this.digest, this.#keys[policy], this.replications + at - start, outputs[at]);
        if (this.replications >= firstStage) continue;
        for (let at = start; at < end; at++) {
          const observation = Math.floor((this.replications + at - start) / groupSize);
          this.firstStage[policy][observation] += weight * outputs[at];
        }
      }
      this.replications += end - start;
      start = end;
      if (this.replications < this.#nextLook) break;
      const infinite = this.alive.find(
        (policy) => !Number.isFinite(this.#sums[policy] + this.#recent[policy]),
      );
      if (infinite !== undefined) return infinite;
      this.#look();
    }
    return undefined;
  }

  /** As of the last look. */
  standing(policy: number): Standing {
    const observations = this.#lookedAt / this.#options.groupSize;
    return (
      this.#dropped.get(policy) ?? {
        replications: this.#lookedAt,
        score: this.#sums[policy] / observations,
        behind: (this.#sums[this.leader] - this.#sums[policy]) / observations,
      }
    );
  }

  /** The replication by which the leader would drop each other policy alive, if their means stayed as they are. */
  forecast(): number[] {
    const { delta, groupSize, cap } = this.#options;
    return this.alive
      .filter((policy) => policy !== this.leader)
      .map((policy) => {
        const end = this.#intercept(policy, this.leader) / (this.standing(policy).behind + delta / 2);
        return Math.min(cap, Math.max(this.#nextLook, Math.ceil(end) * groupSize));
      });
  }

  #look(): void {
    const { delta, groupSize } = this.#options;
    const observations = this.replications / groupSize;
    const narrowing = (delta * (this.replications - this.#lookedAt)) / groupSize / 2;
    const count = observations - this.#lookedAt / groupSize;
    if (this.#lookedAt > 0) this.stretches.push({ count, sums: this.#recent.slice() });
    const mostGained = this.alive.reduce((most, policy) => Math.max(most, this.#recent[policy]), -Infinity);
    for (const policy of this.alive) {
      this.#margins[policy] -= mostGained - this.#recent[policy] + narrowing;
      this.#sums[policy] += this.#recent[policy];
      this.#recent[policy] = 0;
    }
    this.leader = this.alive.reduce((best, policy) =>
      this.#sums[policy] > this.#sums[best] ? policy : best,
    );
    this.#lookedAt = this.replications;
    this.#nextLook = nextLookAfter(observations, this.#options);

    // A policy dropped at this look can still drop others at it, as in KN.
    this.alive = this.alive.filter((policy) => {
      if (policy === this.leader || this.#margins[policy] > 0) return true;
      const rival = this.#findBetter(policy, (delta * observations) / 2);
      if (rival === undefined) return true;
      this.drops.push({ policy, rival, observations, stretches: this.stretches.length });
      this.#dropped.set(policy, this.standing(policy));
      this.#intercepts.delete(policy);
      return false;
    });
  }

  /** A rival that drops the policy, or else the policy's margin is renewed. An exact tie goes to the earlier one. */
  #findBetter(policy: number, narrowed: number): number | undefined {
    const sums = this.#sums;
    let margin = Infinity;
    const drops = (rival: number, intercept: number): boolean => {
      const lead = sums[rival] - sums[policy];
      const allowed = Math.max(0, intercept - narrowed);
      margin = Math.min(margin, allowed - lead);
      return lead > allowed || (lead === 0 && allowed === 0 && rival < policy);
    };
    if (drops(this.leader, this.#intercept(policy, this.leader))) return this.leader;
    const intercepts = this.#intercepts.get(policy) ?? this.#interceptsOf(policy);
    const better = this.alive.find((rival) => rival !== policy && drops(rival, intercepts[rival]));
    this.#margins[policy] = margin;
    return better;
  }

  #interceptsOf(policy: number): Float64Array {
    const row = new Float64Array(this.#options.policyCount);
    for (const rival of this.alive) row[rival] = this.#intercept(policy, rival);
    this.#intercepts.set(policy, row);
    return row;
  }

  #intercept(policy: number, rival: number): number {
    const known = this.#intercepts.get(policy)?.[rival] ?? this.#intercepts.get(rival)?.[policy];
    if (known !== undefined) return known;
    const ours = this.firstStage[policy];
    const theirs = this.firstStage[rival];
    let mean = 0;
    for (let at = 0; at < ours.length; at++) mean += ours[at] - theirs[at];
    mean /= ours.length;
    let squares = 0;
    for (let at = 0; at < ours.length; at++) {
      const deviation = ours[at] - theirs[at] - mean;
      squares += deviation * deviation;
    }
    return this.#scale * squares;
  }
}
