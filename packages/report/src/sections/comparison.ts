import { formatCount } from '@samedice/base';
import { type Best, type Comparison, judgedOutputs, shortfallOf, standingOfPolicy } from '@samedice/sim';
import { elementsOf } from '../elements.ts';
import { openPolicies } from '../shown-policies.ts';
import type { Column, Study } from '../study.ts';
import { meanHeading, percent, sentences, shown } from '../words.ts';
import { note, type Part, section } from './section.ts';

type TableColumn = [title: string, text: (policy: number) => string];

/** A policy's label, marked as in the charts. */
export function marked({ label, leader, rivals }: Study, policy: number): string {
  return label(policy) + (policy === leader ? '\u00a0★' : rivals?.has(policy) ? '\u00a0○' : '');
}

/** The objectives and the bounded outputs or, if there are none, the lead. */
export function judgedColumns({ result, outputs, lead }: Study): Column[] {
  const all = outputs.flatMap(({ columns }) => columns);
  return [
    ...new Set([
      lead,
      ...judgedOutputs(result).flatMap((output) => all.filter(({ name }) => name === output)),
    ]),
  ];
}

/** Under constraints or two objectives. */
export function standingText(result: Parameters<typeof standingOfPolicy>[0], policy: number): string {
  const isOpen = result.best && policy !== result.best.index && result.choice?.contenders.includes(policy);
  const parts = [...standingOfPolicy(result, policy).split('  '), isOpen && 'may be the best'];
  return parts.filter(Boolean).join(', ').replace('* ', '★\u00a0');
}

function shortfallColumns({ result: { comparison, best }, rivals, lead, words }: Study): TableColumn[] {
  if (!comparison || !best || !rivals) return [];
  const notation = words.notation(lead.name).ofDifferences;
  const unit = notation.unit ? ` (${shown(notation.unit)})` : '';
  function written(policy: number, part: 'estimate' | 'most'): string {
    const ahead = lead.cell((best as Best).index).mean - lead.cell(policy).mean;
    const shortfall = shortfallOf(comparison as Comparison, best as Best, policy, ahead);
    const value = shortfall[part];
    return value === undefined || !Number.isFinite(value)
      ? 'not known'
      : notation.rounded(value, shortfall.reach);
  }
  const standing = (policy: number): string =>
    policy === best.index
      ? `★\u00a0best${rivals.size > 0 ? ' estimate' : ''}`
      : rivals.has(policy)
        ? 'may be the best'
        : 'ruled out';
  return [
    [`Behind the leader${unit}`, (policy) => (policy === best.index ? '' : written(policy, 'estimate'))],
    [
      `At most${unit}`,
      (policy) => (policy === best.index && rivals.size === 0 ? '' : written(policy, 'most')),
    ],
    ['Standing', standing],
  ];
}

function aboutVerdicts({
  result: { comparison, choice, experiment },
  rivals,
  policies,
}: Study): string | undefined {
  const level = percent(experiment.confidence);
  if (choice)
    return `Every verdict holds at once, at ${level}. So a policy may be undecided although its own interval clears the bound.`;
  if (!comparison || !rivals) return undefined;
  const isCautious =
    comparison.method === 'bounds' && experiment.sampling !== 'independent' && policies.length > 2;
  return sentences(
    `“At most” is how far a policy can be behind the one that is truly best. These bounds and the standings hold all at once, at ${level}.`,
    rivals.size &&
      isCautious &&
      'They err on the cautious side, since the errors between policies were bounded and not measured.',
  );
}

function aboutRows({ listed, policies, leader, lead, result, words }: Study): string | false {
  if (listed.length === policies.length) return false;
  const open = openPolicies(result).length;
  const total = `Of ${formatCount(policies.length)} policies`;
  if (open > listed.length)
    return `${total}, ${formatCount(open)} may be the best, and the table has the first ${listed.length} of those.`;
  if (leader === undefined && open === 0 && !result.choice)
    return `${total}, the table has the baseline and the highest and lowest by ${shown(words.inSentence(lead.name))}.`;
  return `${total}, the table has ${open > 1 ? 'all that may be the best' : 'the leader'}, those that come nearest, and the baseline.`;
}

/** Each policy with what it is judged by, and where it stands. */
export function comparisonSection(document: Document, study: Study): Part {
  const { result, words, listed, label } = study;
  const isJudged = result.choice ?? result.frontier;
  if (study.policies.length === 1 && !isJudged) return undefined;
  const verdicts: TableColumn[] = isJudged
    ? [['Standing', (policy) => standingText(result, policy)]]
    : shortfallColumns(study);
  const all: TableColumn[] = [
    ['Policy', verdicts.length > 0 ? label : (policy) => marked(study, policy)],
    ...judgedColumns(study).map(
      (column): TableColumn => [meanHeading(words, column.name), (policy) => study.estimate(column, policy)],
    ),
    ...verdicts,
  ];
  return section(document, 'The policies compared', [
    elementsOf(document).table(
      all.map(([title]) => title),
      listed.map((policy) => all.map(([, text]) => text(policy))),
    ),
    note(document, sentences(aboutRows(study), aboutVerdicts(study))),
  ]);
}
