import { InputError, suggest } from '@samedice/base';
import {
  type Bindings,
  type CompiledModel,
  compileModel,
  describeObstacle,
  StreamHandle,
  UnsupportedError,
} from '@samedice/compiler';
import { fieldSchemas } from '../experiment/schema.ts';
import { type Model, provenanceOf } from '../model/define-model.ts';
import type { Inputs } from './plan-inputs.ts';

const MOST_PLACES = 20;

/** Where, why and what to do: `Model "clinic" <verdict>: <reason>.`, the line of source, and the fix. */
export function describeUnsupported(
  modelName: string,
  verdict: string,
  { reason, excerpt, fix, others }: UnsupportedError,
  alternative: string = '',
): string {
  const more = others.length - MOST_PLACES;
  return [
    `Model "${modelName}" ${verdict}: ${reason}.`,
    excerpt,
    `${fix}${alternative}.`,
    ...others.slice(0, MOST_PLACES).map((other) => `Also, ${describeObstacle(other)}`),
    more > 0 && `There are ${more} more such places.`,
  ]
    .filter(Boolean)
    .join('\n');
}

export function describeFoldedPower(modelName: string, value: number): string {
  return (
    `Model "${modelName}" is not portable on Bun, which works out \`**\` between constants with its own pow as it loads ` +
    `a file, and seems to have made ${value} so. Write Math.pow(a, b), which gives the same bits everywhere.`
  );
}

export function ranAsWritten(): UnsupportedError {
  return new UnsupportedError({
    reason:
      'the stored work was done by `run` as plain JavaScript, and compiling it could move its last bits',
    excerpt: '',
    fix: 'Start a new run to have it compiled',
  });
}

/** For a model that gives outputs although its kernel cannot. */
export function neverReturns(): UnsupportedError {
  return new UnsupportedError({
    reason: '`run` always meets a missing value or an invalid size, with which only JavaScript can go on',
    excerpt: '',
    fix: 'Give such values a default, as in `value ?? 0`',
    refused: false,
  });
}

/** A field that the model reads and does not declare, such as `policy.ordr`. */
export interface Misspelling {
  readonly field: string;
  readonly notice: string;
}

/** The compiled model, or why there is none, and the undeclared names that it reads. Throws for a model that no back end may run. */
export function compile(
  model: Model,
  bindings: Pick<Bindings, 'words' | 'sampler' | 'probe' | 'moreToCome'>,
  inputs: Inputs,
): { compiled?: CompiledModel; unsupported?: UnsupportedError; misspellings: Misspelling[] } {
  const source = { run: model.run, uses: model.uses, readFiles: provenanceOf(model)?.readFiles };
  const { params, policies, paramsByPolicy: scenarios } = inputs;
  const { streams, drawn } = inputs.streamsFor((at) => new StreamHandle(at));
  const prologue = inputs.drawn && { prepare: inputs.drawn.prepare, drawn };
  const declared = {
    params: [...fieldSchemas(model.params).keys()],
    policy: [...fieldSchemas(model.policy).keys()],
    streams: Object.keys(streams),
  };
  const found = new Map<string, Misspelling>();
  function onMissingField(holder: keyof typeof declared, name: string): void {
    const names = declared[holder];
    if (names.includes(name)) return;
    const field = `${holder}.${name}`;
    const notice = `Model "${model.name}" reads ${field}, which it does not declare. ${suggest(name, names)}`;
    found.set(field, { field, notice });
  }

  try {
    return {
      compiled: compileModel(source, {
        ...bindings,
        params,
        policies,
        scenarios,
        prologue,
        streams,
        onMissingField,
      }),
      misspellings: [...found.values()],
    };
  } catch (error) {
    if (!(error instanceof UnsupportedError)) throw error;
    if (error.refused) throw new InputError(describeUnsupported(model.name, 'cannot be run', error));
    return { unsupported: error, misspellings: [...found.values()] };
  }
}
