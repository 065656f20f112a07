import { describeFields, formatCount, formatDuration, formatSignificant } from '@samedice/base';
import { describeParams, type ExperimentPlan, judgedOutputs, type Result, Wording } from '@samedice/sim';
import { riskFigures } from '@samedice/stats/risk';
import { heatMapLines } from '../terminal/heat-map.ts';
import { paragraphs } from '../terminal/paragraphs.ts';
import { wrap } from '../terminal/table.ts';
import type { Terminal } from '../terminal/terminal.ts';
import { gridView } from './grid-surface.ts';
import { headingLines } from './heading.ts';
import { rankPolicies } from './ranking.ts';
import { histogramLines, riskTable } from './risk-tables.ts';
import { label, type Series, seriesOf } from './series.ts';
import { arraysOf, arrayTable } from './series-tables.ts';
import { sweepBody } from './sweep.ts';
import { comparisonTable, outputTable, policyTable, standingTable } from './tables.ts';
import { aboutMarks, isAside, warningLines } from './warnings.ts';

const LONGEST_COLUMN_LABEL = 20;
const MOST_TABLES = 8;
const MOST_OUTPUT_ROWS = 50;

export interface View {
  readonly terminal: Terminal;
  /** Leave out no policy and no output. */
  readonly all: boolean;
  /** The histograms were kept only for a report. */
  readonly hidesHistograms?: boolean;
}

/** Paragraphs of the body, and remarks for under them. */
interface Body {
  readonly paragraphs: readonly string[][];
  readonly remarks: readonly string[];
}

function counted(count: number, one: string, many: string): string {
  return `${formatCount(count)} ${count === 1 ? one : many}`;
}

function heading(
  { model, policies, replications, experiment, scenarios }: Result,
  terminal: Terminal,
): string[] {
  const { sampling, points = 1 } = experiment;
  const runs = counted(replications, 'replication', 'replications');
  const streams = sampling === 'independent' ? 'independent streams' : 'common random numbers';
  const scrambles = counted(Math.floor(replications / points), 'Sobol scramble', 'Sobol scrambles');
  const size = policies.length > 1 ? `${formatCount(policies.length)} policies × ${runs}, ${streams}` : runs;
  const policy = policies.length === 1 && describeFields(policies[0].policy);
  const settings = [
    policy && `policy ${policy}`,
    ...describeParams(experiment, scenarios),
    sampling === 'antithetic' && 'antithetic pairs',
    sampling === 'sobol' && `${scrambles} of ${formatCount(points)} points`,
  ];
  return headingLines(
    {
      model,
      title: scenarios ? `${counted(scenarios.length, 'scenario', 'scenarios')} × ${size}` : size,
      settings,
      streams: experiment,
    },
    terminal,
  );
}

function partialMark(
  { partial, replications, experiment, precision }: Result,
  { colours }: Terminal,
): string[] {
  const total = `${precision ? 'at most ' : ''}${formatCount(experiment.replications)}`;
  const mark = `Partial result: cancelled after ${formatCount(replications)} of ${total} replications.`;
  return partial ? [colours.yellow(mark)] : [];
}

function leftOut(shown: number, total: number): string[] {
  return shown < total ? [`Showing ${shown} of ${formatCount(total)} outputs; --all shows the rest.`] : [];
}

/** Risk measures for the policies in `rows`, and histograms for those in `drawn`. */
function risks(
  { policies, descriptions }: Result,
  series: readonly Series[],
  rows: readonly number[],
  drawn: readonly number[],
  { terminal: { colours }, all, hidesHistograms }: View,
): Body {
  const risky = series.filter(
    ({ statistics: [first] }) => (first.histogram && !hidesHistograms) || riskFigures(first).length > 0,
  );
  // The share of a yes/no output says all about its risks.
  const words = new Wording(descriptions);
  const telling = risky.filter(({ name }) => words.about(name).kind !== 'share');
  const shown = all ? risky : (telling.length > 0 ? telling : risky).slice(0, MOST_TABLES);
  const histograms = ({ title, notation, statistics }: Series): string[][] =>
    (hidesHistograms ? [] : drawn).map((index) => {
      const { histogram } = statistics[index];
      const whose =
        policies.length > 1
          ? ` for ${label(policies[index].name ?? describeFields(policies[index].policy))}`
          : '';
      return histogram
        ? [`Histogram of ${title}${whose}`, ...histogramLines(histogram, notation, colours)]
        : [];
    });
  const hasMore = !hidesHistograms && shown[0]?.statistics[0].histogram && drawn.length < policies.length;
  return {
    paragraphs: shown.flatMap((output) => [
      riskTable(policies, output, rows, colours),
      ...histograms(output),
    ]),
    remarks: [
      ...(hasMore ? ["--all shows every policy's histogram."] : []),
      ...(shown.length < risky.length
        ? [`Showing the risks of ${shown.length} outputs; --all shows the rest.`]
        : []),
    ],
  };
}

/** The outputs in the order of interest. Unless all are asked for, an array has one table, and its last element stands for its risks. */
function arranged(
  result: Result,
  series: readonly Series[],
  first: readonly Series[],
  policies: readonly number[],
  { all, terminal }: View,
): { single: Series[]; risky: Series[]; arrays: Body } {
  const arrays = all ? [] : arraysOf(result);
  const inArrays = new Set(
    arrays.flatMap(({ name, length }) => Array.from({ length }, (_, at) => label(`${name}[${at}]`))),
  );
  const ends = new Set(arrays.map(({ name, length }) => label(`${name}[${length - 1}]`)));
  const single = [...new Set([...first, ...series.filter(({ name }) => !inArrays.has(name))])];
  const columns = result.policies.length > 1 ? 'Under each policy of an array is its mean. ' : '';
  return {
    single,
    risky: [...new Set([...single, ...series.filter(({ name }) => ends.has(name))])],
    arrays: {
      paragraphs: arrays
        .slice(0, MOST_TABLES)
        .map((array) => arrayTable(result, array, series, policies, terminal.colours)),
      remarks:
        arrays.length > 0
          ? [`${columns}${aboutSpread(result)}--all shows every element, with its risks.`]
          : [],
    },
  };
}

function aboutSpread({ spread, replications }: Result): string {
  return spread && spread.replications < replications
    ? `Medians are of the first ${formatCount(spread.replications)} replications. `
    : '';
}

function targetsIn({ goals }: ExperimentPlan, series: readonly Series[]): Series[] {
  return series.filter(({ name }) => goals.targets?.map(label).includes(name));
}

function onePolicy(plan: ExperimentPlan, result: Result, series: readonly Series[], view: View): Body {
  const { terminal, all } = view;
  const named = [...judgedOutputs(result), ...(plan.goals.targets ?? [])]
    .map(label)
    .filter((name) => name.endsWith(']'));
  const { single, risky, arrays } = arranged(
    result,
    series,
    series.filter(({ name }) => named.includes(name)),
    [0],
    view,
  );
  const risk = risks(result, risky, [0], [0], view);
  const shown = all ? series : single.slice(0, MOST_OUTPUT_ROWS);
  return {
    paragraphs: [
      shown.length > 0 ? outputTable(shown, terminal.colours) : [],
      ...arrays.paragraphs,
      ...risk.paragraphs,
    ],
    remarks: [...leftOut(shown.length, single.length), ...arrays.remarks, ...risk.remarks],
  };
}

function heatMap(
  plan: ExperimentPlan,
  series: Series,
  marked: number | undefined,
  terminal: Terminal,
): string[] {
  const view =
    plan.grid &&
    gridView(
      plan.policies.slice(0, series.statistics.length) as Record<string, unknown>[],
      plan.grid,
      series,
      marked,
    );
  // A map whose columns cannot all be named says less than the table under it.
  if (!view || view.surface.columnLabels.some(({ length }) => length > LONGEST_COLUMN_LABEL)) return [];
  const held = label(describeFields(view.held));
  return [`Mean ${series.title}${held && ` at ${held}`}`, ...heatMapLines(view.surface, terminal)];
}

function comparison(plan: ExperimentPlan, result: Result, series: readonly Series[], view: View): Body {
  const { best, policies } = result;
  const { terminal, all } = view;
  const [objective] = plan.goals.objectives;
  const lead = series.find(({ name }) => name === label(objective?.output)) ?? series[0];
  const isJudged = result.choice !== undefined || result.frontier !== undefined;
  const ranking = rankPolicies(lead, result, all);
  const judged = judgedOutputs(result).map(label);
  const targets = targetsIn(plan, series);
  const [marked] = ranking.marks.keys();
  const across = [...new Set([...ranking.marks.keys(), ...ranking.rows])];
  const { single, risky, arrays } = arranged(result, series, [lead, ...targets], across, view);
  const shown = single.slice(0, all ? undefined : MOST_TABLES);
  const words = new Wording(result.descriptions);
  // In the other outputs' tables, a mark says which output earned it.
  const marks = new Map(
    [...ranking.marks].map(([index, mark]) => [index, `${mark} ${words.inSentence(lead.name)}`]),
  );
  const table = (output: Series): string[] =>
    policyTable(policies, output, output === lead ? ranking : { ...ranking, marks }, terminal.colours);
  const risk = risks(result, risky, ranking.rows, all ? ranking.rows : [best?.index ?? 0], view);
  const againstBest =
    all || plan.options.compare ? comparisonTable(result, lead, ranking.rows, terminal.colours) : [];
  const extreme = best?.direction === 'minimize' ? 'lowest' : 'highest';
  return {
    paragraphs: [
      isJudged ? [] : heatMap(plan, lead, marked, terminal),
      ...(isJudged && !all ? targets.filter(({ name }) => !judged.includes(name)) : shown).map(table),
      ...(isJudged ? [] : arrays.paragraphs),
      ...risk.paragraphs,
      standingTable(result, series, ranking.rows, terminal.colours),
      againstBest,
    ],
    remarks: [
      ...(isJudged && !all
        ? ['--all shows every output, and the differences from the baseline.']
        : [
            'Variance ratio: the variance that independent streams give, over that obtained.',
            ...leftOut(shown.length, single.length),
            ...arrays.remarks,
          ]),
      ...(isJudged
        ? []
        : [
            best
              ? `Best: the ${extreme} estimated ${label(words.meanOf(lead.name))}.`
              : 'To mark a best policy, add --maximize or --minimize with an output.',
          ]),
      ...(ranking.selection ? [`Showing ${ranking.selection}; --all shows every policy.`] : []),
      ...risk.remarks,
    ],
  };
}

function aboutGain(series: readonly Series[]): string[] {
  const cells = series.map(({ statistics }) => statistics[0]);
  if (cells.every(({ gain }) => gain === undefined)) return [];
  const outputs = series.filter((_, column) => cells[column].min !== null);
  const controls = outputs.filter(({ statistics }) => !statistics[0].uncontrolled).map(({ name }) => name);
  return [
    'Gain: the variance that as many plain replications give, over that obtained.',
    ...(controls.length < outputs.length
      ? [`Means are adjusted by the controls: ${controls.join(', ')}.`]
      : []),
  ];
}

function provenance(result: Result, milliseconds: number): string[] {
  const { backend, device, portable, recomputedOnCpu, finishedOnJs, spotChecked, digest } = result;
  const lines = [`Ran on ${backend} in ${formatDuration(milliseconds)} · digest ${digest}`];
  if (device) lines.push(`Adapter: ${device}`);
  if (backend === 'gpu') {
    lines.push(
      `Replications taken from the CPU: ${formatCount(recomputedOnCpu)}; rechecked on it: ${formatCount(spotChecked)}`,
    );
  }
  if (finishedOnJs > 0)
    lines.push(`Replications that compiled code left to js: ${formatCount(finishedOnJs)}`);
  if (!portable) lines.push('Not portable: another JavaScript engine may give other last bits.');
  return lines;
}

function bodyOf(plan: ExperimentPlan, result: Result, view: View): Body {
  const series = seriesOf(result);
  return result.policies.length === 1
    ? onePolicy(plan, result, series, view)
    : comparison(plan, result, series, view);
}

function verdictsOf(
  { precision, comparison, choice, frontier, sweep }: Partial<Result>,
  { terminal }: View,
): string[][] {
  return [precision, comparison, choice, frontier, sweep].map((part) =>
    wrap(label(part?.statement), terminal.width),
  );
}

/** A result as people read it. */
export function reportLines(
  plan: ExperimentPlan,
  result: Result,
  milliseconds: number,
  view: View,
): string[] {
  const series = seriesOf(result);
  const { scenarios } = result;
  const body = scenarios ? sweepBody(result, view.all, view.terminal.colours) : bodyOf(plan, result, view);
  const inFull = (view.all ? (scenarios ?? []) : []).flatMap((scenario) => {
    const own = { ...result, best: undefined, comparison: undefined, sweep: undefined, ...scenario };
    return [
      [view.terminal.colours.bold(label(scenario.name))],
      ...bodyOf(plan, own, view).paragraphs,
      ...verdictsOf(own, view),
    ];
  });
  const pertinent = result.warnings.filter((warning) => view.all || !isAside(warning, result));
  const aside = result.warnings.length - pertinent.length;
  const level = formatSignificant(100 * result.experiment.confidence, 12);
  const { dim } = view.terminal.colours;
  const notes = [
    `± is half the width of a ${level}% confidence interval.`,
    ...aboutMarks(pertinent),
    ...(aside > 0
      ? [`${counted(aside, 'more warning is', 'more warnings are')} about figures that only --all shows.`]
      : []),
    ...aboutGain(series),
    ...body.remarks,
  ].map(dim);
  return paragraphs(
    partialMark(result, view.terminal),
    heading(result, view.terminal),
    ...inFull,
    ...body.paragraphs,
    ...verdictsOf(scenarios ? { precision: result.precision, sweep: result.sweep } : result, view),
    ...warningLines(pertinent, view.terminal),
    [...notes, ...provenance(result, milliseconds)],
  );
}
