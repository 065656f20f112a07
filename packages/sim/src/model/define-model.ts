import { describeValue, InputError, suggest } from '@samedice/base';
import type { SourceFile } from '@samedice/compiler';
import type { Uses } from '@samedice/rng/portable';
import type { z } from 'zod';
import { declaredOutputs, type OutputDescriptions } from '../describe/declared.ts';
import type { MeasureText } from '../goals/measure.ts';
import { callerFile, callerFilesReader } from './source-file.ts';
import { streamTree } from './stream-tree.ts';
import type { StreamDeclaration, Streams } from './streams.ts';

/** What one replication returns. Booleans count as 0 and 1; an array keeps its length for the whole run. */
export type Outputs = Readonly<Record<string, number | boolean | ArrayLike<number | boolean>>>;

/** As `Outputs`, with records and arrays at any depth, and text whose categories are declared. */
export type NestedOutputs = Readonly<Record<string, number | boolean | string | object>>;

type Entries<Value, Name extends string> = 0 extends 1 & Value
  ? [Name, number]
  : Value extends string
    ? [`${Name}.${Value}`, boolean]
    : Value extends Outputs[string]
      ? [Name, Value]
      : Value extends ArrayLike<infer Element>
        ? Entries<Element, `${Name}[${number}]`>
        : MemberEntries<Value, `${Name}.`>;
type MemberEntries<Whole, Start extends string> = {
  [Key in keyof Whole & string]-?: Entries<Whole[Key], `${Start}${Key}`>;
}[keyof Whole & string];

/** Outputs as results name them, with dots. */
export type Flattened<Returned> = Returned extends Outputs
  ? Returned
  : {
      readonly [Entry in MemberEntries<Returned, ''> as Entry extends [infer Name extends string, unknown]
        ? Name
        : never]: Entry extends [string, infer Value] ? Value : never;
    };

/** A zod schema of an object: the params, or one policy. */
export type FieldsSchema = z.ZodType<object, object | undefined>;

type NoFields = z.ZodType<Record<never, never>, Record<string, never>>;

type Texts = string | readonly string[];

declare const DERIVED: unique symbol;
/** Stands, among the types of a model's outputs, for a ratio, which no one replication has. */
export type Derived = number & { readonly [DERIVED]: true };

type Trimmed<Text> = Text extends `${infer Rest} ` ? Trimmed<Rest> : Text;
type Literal<Name> = string extends Name ? never : Name;
/** The names that some ratios are given, as far as their types show them. */
export type RatioName<Ratio> = Ratio extends string
  ? Ratio extends `${infer Name}=${string}`
    ? Literal<Trimmed<Name>>
    : never
  : Ratio extends readonly (infer Item)[]
    ? RatioName<Item>
    : Literal<keyof Ratio & string>;
/** Outputs, with some ratios among them. */
export type WithRatios<Returned, Ratio> = [RatioName<Ratio>] extends [never]
  ? Returned
  : Returned & Readonly<Record<RatioName<Ratio>, Derived>>;

export interface ModelDefinition<
  Params extends FieldsSchema,
  Policy extends FieldsSchema,
  Declarations extends readonly StreamDeclaration[],
  Returned,
  Ratio = Texts | undefined,
  Bounds = Texts | undefined,
> {
  readonly name: string;
  /** One line for `samedice list`. */
  readonly description?: string;
  /** What stays the same throughout an experiment. */
  readonly params?: Params;
  /** The decision, whose values an experiment compares. */
  readonly policy?: Policy;
  /** One stream for each source of randomness. A function, if a family's size depends on the params. */
  readonly streams?: Declarations | ((params: Readonly<z.output<Params>>) => Declarations);
  /** The outside helpers and constants that `run` refers to, as in `() => ({ helper, RATE })`. */
  readonly uses?: Uses;
  /** Labels, units, formats and axes, for reports. A function, if they depend on the params. */
  readonly outputs?: OutputDescriptions | ((params: Readonly<z.output<Params>>) => OutputDescriptions);
  /** The output whose highest mean marks the best policy. */
  readonly maximize?: NoInfer<(keyof Flattened<Returned> & string) | RatioName<Ratio> | MeasureText>;
  /** The output whose lowest mean marks the best policy. */
  readonly minimize?: NoInfer<(keyof Flattened<Returned> & string) | RatioName<Ratio> | MeasureText>;
  /** Ratios of means that every result reports, as in `'lateShare=late/patients'`. */
  readonly ratio?: Ratio;
  /** Bounds that a policy must meet, as in `'lateShare<=0.1'`. */
  readonly subjectTo?: Bounds;
  /** The exact means of some outputs, which can then serve as control variates. */
  readonly knownMeans?: (context: {
    readonly params: Readonly<z.output<Params>>;
    readonly policy: Readonly<z.output<Policy>>;
  }) => Readonly<Record<string, number | ArrayLike<number>>>;
  /** One replication. All its randomness must come from `streams`. */
  run(context: {
    readonly params: Readonly<z.output<Params>>;
    readonly policy: Readonly<z.output<Policy>>;
    readonly streams: Streams<Declarations>;
  }): Returned;
}

/** Registered, so that two copies of the library know each other's models. */
const MODEL: symbol = /* @__PURE__ */ Symbol.for('samedice.model');

export interface Model<
  Params extends FieldsSchema = FieldsSchema,
  Policy extends FieldsSchema = FieldsSchema,
  Returned = Outputs,
  Bounds = Texts | undefined,
> {
  readonly name: string;
  readonly description?: string;
  readonly params?: Params;
  readonly policy?: Policy;
  readonly streams: readonly StreamDeclaration[] | ((params: never) => readonly StreamDeclaration[]);
  readonly uses?: Uses;
  readonly outputs?: OutputDescriptions | ((params: never) => OutputDescriptions);
  readonly maximize?: string;
  readonly minimize?: string;
  readonly ratio?: Texts;
  readonly subjectTo?: Bounds;
  readonly knownMeans?: (context: never) => object;
  readonly run: (context: never) => Returned;
}

interface Provenance {
  /** The file that called `defineModel`. */
  readonly file?: () => string | undefined;
  readonly readFiles: () => Iterable<SourceFile>;
}

const KEYS = [
  'name',
  'description',
  'params',
  'policy',
  'streams',
  'uses',
  'outputs',
  'maximize',
  'minimize',
  'ratio',
  'subjectTo',
  'knownMeans',
  'run',
];

function checkDefinition(model: Partial<Model<FieldsSchema, FieldsSchema, unknown>>): void {
  if (typeof model?.name !== 'string' || model.name === '') {
    throw new InputError("A model needs a name, as in defineModel({ name: 'inventory', … }).");
  }
  const refuse = (problem: string): never => {
    throw new InputError(`Model "${model.name}" ${problem}`);
  };
  for (const key of Object.keys(model)) {
    if (!KEYS.includes(key)) refuse(`has the unknown key "${key}". ${suggest(key, KEYS)}`);
  }
  if (typeof model.run !== 'function') refuse('needs a function `run` that returns its outputs.');
  if (model.uses !== undefined && typeof model.uses !== 'function') {
    refuse('must give `uses` as a function, as in uses: () => ({ helper, RATE }).');
  }
  for (const key of ['params', 'policy'] as const) {
    if (model[key] !== undefined && !model[key]?._zod) {
      if (Object(model[key])._def?.typeName) {
        refuse(
          `gives \`${key}\` as a schema of zod 3, and Samedice needs zod 4. Use import { z } from 'samedice'.`,
        );
      }
      refuse(`must give \`${key}\` as z.object({ … }), not ${describeValue(model[key])}.`);
    }
  }
  if (model.maximize !== undefined && model.minimize !== undefined) {
    refuse('has both `maximize` and `minimize`. Keep one.');
  }
  for (const [key, example] of [
    ['ratio', 'lateShare=late/patients'],
    ['subjectTo', 'lateShare<=0.1'],
  ] as const) {
    if (![model[key] ?? []].flat().every((text) => typeof text === 'string'))
      refuse(
        `must give \`${key}\` as text, such as '${example}', or a list of texts, not ${describeValue(model[key])}.`,
      );
  }
  if (typeof model.outputs !== 'function') declaredOutputs(model as Model);
  if (typeof model.streams !== 'function') streamTree(model.streams ?? []);
}

/** Declares a model. The types of its params, policy, streams and outputs are inferred. */
export function defineModel<
  Returned extends NestedOutputs,
  Params extends FieldsSchema = NoFields,
  Policy extends FieldsSchema = NoFields,
  const Declarations extends readonly StreamDeclaration[] = [],
  const Ratio extends Texts = never,
  Bounds extends Texts | undefined = undefined,
>(
  definition: ModelDefinition<Params, Policy, Declarations, Returned, Ratio, Bounds>,
): Model<Params, Policy, WithRatios<Flattened<Returned>, Ratio>, Bounds> {
  checkDefinition(definition);
  const marker = new Error();
  const provenance: Provenance = { file: () => callerFile(marker), readFiles: callerFilesReader(marker) };
  return Object.freeze({ ...definition, streams: definition.streams ?? [], [MODEL]: provenance }) as never;
}

/** Undefined for anything that did not come from `defineModel`. */
export function provenanceOf(value: unknown): Provenance | undefined {
  return (value as Record<symbol, Provenance> | undefined)?.[MODEL];
}

export function isModel(value: unknown): value is Model {
  return provenanceOf(value) !== undefined;
}

/** The same model, whose errors are shown at their line in `text`. For where there is no file to read. */
export function withSourceText(model: Model, text: string): Model {
  const provenance: Provenance = { ...provenanceOf(model), readFiles: () => [{ text }] };
  return Object.freeze({ ...model, [MODEL]: provenance });
}

export function requireModel(value: unknown): asserts value is Model {
  if (!isModel(value))
    throw new InputError(`Expected a model made by defineModel, not ${describeValue(value)}.`);
}
