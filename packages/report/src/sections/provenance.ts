import { formatCount } from '@samedice/base';
import type { ModelOptions } from '@samedice/decisions';
import type { Result } from '@samedice/sim';
import { elementsOf } from '../elements.ts';
import { shown } from '../words.ts';
import { note } from './section.ts';

/** How to get a result again. */
export interface Reproduction {
  /** For a POSIX shell. */
  readonly command?: string;
  /** What the reader must know or do besides. */
  readonly remark?: string;
}

type Reproducible = Pick<Result, 'backend' | 'portable'> &
  Partial<Pick<Result, 'device' | 'recomputedOnCpu' | 'digest'>> & {
    readonly experiment: ModelOptions;
  };

function ranOn({ backend, device, recomputedOnCpu = 0 }: Reproducible): string {
  const share = recomputedOnCpu > 0 ? `; ${formatCount(recomputedOnCpu)} replications came from the CPU` : '';
  return `${backend}${device ? ` (${device})` : ''}${share}`;
}

export function provenance(
  document: Document,
  result: Reproducible,
  { command, remark }: Reproduction,
  more: Record<string, string> = {},
): Element {
  const { element } = elementsOf(document);
  const { generator, seed, layout } = result.experiment;
  const facts = Object.entries({
    ...more,
    Streams: `${generator}, ${seed === undefined ? 'customary state' : `seed ${seed}`}, layout ${layout}`,
    'Ran on': ranOn(result),
    Digest: result.digest,
  }).filter(([, text]) => text);
  const promise = result.portable
    ? `Any machine and any back end give ${result.digest ? 'this digest, a hash of the outputs that the result rests on' : 'these figures'}.`
    : 'The model was not compiled, so another JavaScript engine may give other last bits and another digest.';
  // A line would otherwise break inside a flag, after its hyphens.
  const words = command?.split(/( )/).map((word) => (word === ' ' ? word : element('span', word)));
  return element(
    'div',
    [
      command === undefined ? undefined : element('pre', words, { class: 'command' }),
      remark === undefined ? undefined : element('p', remark),
      element(
        'dl',
        facts.flatMap(([name, text]) => [element('dt', name), element('dd', shown(text, 1000))]),
      ),
      note(document, promise),
    ],
    { class: 'provenance' },
  );
}
