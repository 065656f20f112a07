import { formatPercent, InputError, suggest } from '@samedice/base';
import { type OutputShape, outputName } from '@samedice/compiler';
import type { z } from 'zod';
import { fieldSchemas } from '../experiment/schema.ts';
import type { Measure } from '../goals/measure.ts';
import type { Model } from '../model/define-model.ts';
import { columnNames } from '../model/outputs.ts';
import { lookUp, type OutputDescription } from './declared.ts';
import { placeOn, Wording } from './wording.ts';

export interface DescribedOutput extends Omit<OutputDescription, 'categories'> {
  /** A `share` is the mean of a yes/no output. A `measure` is no mean, but such as a ratio or a quantile. */
  readonly kind?: 'share' | 'measure';
  /** For a member of a record or a category of a text: the label of that whole, and its own within it. */
  readonly group?: string;
  readonly member?: string;
}

/** What a result keeps of its model's words, so that it can be shown without the model. */
export interface Descriptions {
  readonly model?: string;
  /** By the names in a policy's `outputs`. */
  readonly outputs?: Readonly<Record<string, DescribedOutput>>;
  /** What the schemas say of their fields, through zod's `describe`. */
  readonly params?: Readonly<Record<string, string>>;
  readonly policy?: Readonly<Record<string, string>>;
}

type Declared = ReadonlyMap<string, OutputDescription>;

/** Without what is undefined. Undefined if that leaves nothing. */
function filled<Fields extends object>(fields: Fields): Fields | undefined {
  const entries = Object.entries(fields).filter(([, value]) => value !== undefined);
  return entries.length > 0 ? (Object.fromEntries(entries) as Fields) : undefined;
}

/** From the outermost record down to the output itself. */
function pathsTo({ name, path = [name], category }: OutputShape): (string | number)[][] {
  const whole = category === undefined ? path : [...path, category];
  return whole.map((_, at) => whole.slice(0, at + 1));
}

function describeOutput(model: string, shape: OutputShape, declared: Declared): DescribedOutput | undefined {
  const labels: string[] = [];
  let inherited: OutputDescription = {};
  let isLabelled = false;
  const paths = pathsTo(shape);
  for (const path of paths) {
    const key = path[path.length - 1];
    const { label, categories, ...own } = lookUp(declared, outputName(path)) ?? {};
    if (typeof key === 'number') {
      const { axis, ...rest } = inherited;
      labels.push(axis ? placeOn(axis, key) : `[${key}]`);
      inherited = rest;
    } else {
      labels.push(label ?? key);
      inherited = { ...inherited, ...own };
      isLabelled ||= label !== undefined;
    }
    if (categories && path === paths.at(-1)) {
      throw new InputError(
        `In the \`outputs\` of model "${model}", "${shape.name}" has categories, but is not text. ` +
          (shape.length === undefined
            ? "Return the category's name, not its number."
            : 'To name the elements of an array, write axis: { categories }.'),
      );
    }
  }
  const axis = shape.length === undefined ? undefined : inherited.axis;
  if (axis?.categories && axis.categories.length !== shape.length) {
    throw new InputError(
      `In the \`outputs\` of model "${model}", the axis of "${shape.name}" has ${axis.categories.length} categories, and the array ${shape.length} elements. Give one for each.`,
    );
  }
  const joined = (parts: readonly string[]): string => parts.join(': ').replaceAll(': [', '[');
  return filled({
    label: isLabelled ? joined(labels) : undefined,
    unit: inherited.unit,
    format: inherited.format,
    axis,
    kind: shape.isYesNo && ('share' as const),
    ...(labels.length > 1 && { group: joined(labels.slice(0, -1)), member: labels.at(-1) }),
  });
}

function describeMeasure(measure: Measure, columns: readonly string[], words: Wording): DescribedOutput {
  if (measure.kind === 'ratio') return { kind: 'measure' };
  const column = columns[measure.column];
  const { label, unit, format } = words.about(column);
  const name = words.inSentence(column);
  if (measure.kind === 'chance') {
    const text = `Chance of ${words.rule({ ...measure, output: column, bound: measure.threshold, text: '' })}`;
    return { kind: 'measure', format: 'percent', label: label && text };
  }
  const { kind, level } = measure;
  const tail = level < 0.5 ? `lowest ${formatPercent(level, 10)}` : `highest ${formatPercent(1 - level, 10)}`;
  const quantile = level === 0.5 ? `Median ${name}` : `${formatPercent(level, 10)} quantile of ${name}`;
  return {
    kind: 'measure',
    unit,
    format,
    label: label && (kind === 'cvar' ? `Mean of the ${tail} of ${name}` : quantile),
  };
}

function textOf(schema: z.core.$ZodType | undefined): string | undefined {
  if (!schema) return undefined;
  const { innerType, in: input } = schema._zod.def as Partial<Record<'innerType' | 'in', z.core.$ZodType>>;
  return (schema as z.ZodType).description ?? textOf(innerType ?? input);
}

function describeFields(schema: z.core.$ZodType | undefined): Record<string, string> | undefined {
  return filled(
    Object.fromEntries([...fieldSchemas(schema)].map(([name, field]) => [name, textOf(field) as string])),
  );
}

/** Undefined if there is nothing to say. */
export function descriptionsOf(
  model: Model,
  declared: Declared,
  shapes: readonly OutputShape[],
  measures: readonly Measure[],
): Descriptions | undefined {
  const described = (entries: [string, DescribedOutput | undefined][]): Descriptions['outputs'] =>
    filled(Object.fromEntries(entries)) as Descriptions['outputs'];
  const outputs = described(shapes.map((shape) => [shape.name, describeOutput(model.name, shape, declared)]));
  const [words, columns] = [new Wording({ outputs }), columnNames(shapes)];
  const ofMeasures = measures.map((measure): [string, DescribedOutput | undefined] => {
    const { label, unit, format } = declared.get(measure.name) ?? {};
    return [
      measure.name,
      filled({ ...describeMeasure(measure, columns, words), ...filled({ label, unit, format }) }),
    ];
  });
  return filled({
    model: model.description,
    outputs: filled({ ...outputs, ...described(ofMeasures) }),
    params: describeFields(model.params),
    policy: describeFields(model.policy),
  });
}

/** A notice for each description that is of nothing. It is no error, since it may be for a ratio that only some runs ask for. */
export function strayDescriptions(
  model: string,
  declared: Declared,
  shapes: readonly OutputShape[],
  measures: readonly Measure[],
): string[] {
  if (declared.size === 0) return [];
  const names = [...shapes.flatMap(pathsTo).map(outputName), ...measures.map(({ name }) => name)];
  const known = new Set([...names, ...names.map((name) => name.replace(/\[\d+\]/g, ''))]);
  return [...declared.keys()]
    .filter((name) => !known.has(name))
    .map(
      (name) =>
        `Model "${model}" describes the output "${name}", which it does not give. ${suggest(name, [...known])}`,
    );
}
