/** A reason to doubt an interval or a conclusion. */
export interface Warning {
  /** Later releases may add kinds. */
  readonly kind:
    | 'never-varied'
    | 'rarely-varied'
    | 'groups-agree'
    | 'heavy-tail'
    | 'variance-grew'
    | 'unsure-ratio'
    | 'rounding'
    | 'few-replications'
    | 'no-interval'
    | 'wrong-control'
    | 'blocked'
    | 'undeclared';
  /** What was seen, why it matters and what to do. */
  readonly message: string;
  /** The estimates concerned, if it is about particular ones. */
  readonly about?: readonly Concerned[];
}

export interface Concerned {
  /** Such as `profit` or `wait[2]`. */
  readonly output: string;
  /** The positions of the policies whose means are in doubt. */
  readonly means: readonly number[];
  /** Those whose differences from the baseline are. In a sensitivity, the positions of derivatives. */
  readonly differences: readonly number[];
}

export type EstimateKind = 'means' | 'differences';

/** Gives a function that finds the warning about one estimate. */
export function warningFinder(
  warnings: readonly Warning[] = [],
): (output: string, kind: EstimateKind, position: number) => Warning | undefined {
  const found = new Map<string, Warning>();
  for (const warning of warnings) {
    for (const concerned of warning.about ?? []) {
      for (const kind of ['means', 'differences'] as const) {
        for (const position of concerned[kind]) found.set(`${kind} ${position} ${concerned.output}`, warning);
      }
    }
  }
  return (output, kind, position) => found.get(`${kind} ${position} ${output}`);
}

/** Which warnings are also given as notices. A listener of the caller's own gets only the gravest. */
export type Announced = 'all' | 'gravest' | 'none';

export function announce(
  warnings: readonly Warning[],
  isGrave: (warning: Warning) => boolean,
  { announced = 'gravest', notify }: { readonly announced?: Announced; notify(message: string): void },
): void {
  for (const warning of warnings) {
    if (announced === 'all' || (announced === 'gravest' && isGrave(warning))) notify(warning.message);
  }
}
