import type * as ES from 'estree';
import { type Obstacle, type SourceFile, UnsupportedError } from '../api.ts';
import { excerptOf, snippetOf } from './excerpt.ts';
import type { Parsed } from './parse-function.ts';

export interface Place {
  readonly parsed: Parsed;
  readonly node: ES.Node;
}

/** Something outside the language. Whoever is reading the user's syntax at the time fills in the place. */
export class Outside {
  /** What the construct does wrong, such as "grows an array". */
  readonly fault: string;
  readonly fix: string;
  readonly refused: boolean;
  place: Place | undefined;

  constructor(fault: string, fix: string, place?: Place, refused = false) {
    this.fault = fault;
    this.fix = fix;
    this.place = place;
    this.refused = refused;
  }

  describe(files: readonly SourceFile[]): Obstacle {
    const { place, fix } = this;
    const subject = place ? `\`${snippetOf(place.parsed, place.node)}\`` : '`run`';
    const excerpt = place ? excerptOf(place.parsed, place.node, files) : '';
    return { reason: `${subject} ${this.fault}`, excerpt, fix };
  }
}

/**
 * An operation that the language lacks for one kind of value. Where the value may also be of other kinds, the model is
 * compiled for those, and a replication that meets this one is left to JavaScript.
 */
export class Unsuited extends Outside {}

export function notInLanguage(): Outside {
  return new Unsuited('is outside the compiled language', 'Rewrite it with the constructs in docs/models.md');
}

export function changesShared(): Outside {
  return new Outside(
    'changes data that all replications share',
    'Make or copy it inside run, as in [...values]',
  );
}

export function notListed(name: string): Outside {
  return new Outside(
    'is defined outside the model, where this engine does not show it',
    `List it, as in uses: () => ({ ${name} })`,
  );
}

/** One error for all that keeps a model from being compiled. What no back end may run comes first. */
export function toError(faults: readonly Outside[], files: readonly SourceFile[]): UnsupportedError {
  const refusal = faults.find(({ refused }) => refused);
  const [first, ...others] = (refusal ? [refusal] : faults).map((fault) => fault.describe(files));
  return new UnsupportedError({ ...first, others, refused: refusal !== undefined });
}

/** Unless it is `refused`, the model may still run as JavaScript, provided that its outputs then repeat. */
export function unrepeatable(what: 'Math.random' | 'Date', refused: boolean, place?: Place): Outside {
  const fix =
    what === 'Date'
      ? 'Keep simulated time in a variable, and pass dates in as params'
      : "Draw from a stream instead: add streams: ['luck'] and call streams.luck.uniform()";
  return new Outside('would make the results unrepeatable', fix, place, refused);
}
