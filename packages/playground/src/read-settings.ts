import { formatCount, InputError, messageOf } from '@samedice/base';
import { readDataParam, readPolicies, type TableOptions } from '@samedice/io/data';
import {
  createPlan,
  type ExperimentPlan,
  elementSchema,
  fieldSchemas,
  type Model,
  readCount,
  readFields,
} from '@samedice/sim';
import type { ExperimentOptions } from '@samedice/sim/options';
import type { Job } from './messages.ts';
import { FieldError } from './problem.ts';
import { FIELD_NAMES, type Field, fromBase64 } from './work.ts';

/** Policies × outputs. Every running result is copied to the page and drawn, which must not stall it. */
const MOST_CELLS = 20_000;

type Reader = (
  text: string,
  model: Model,
  files: TableOptions,
) => ExperimentOptions | Promise<ExperimentOptions>;

function linesOf(text: string): string[] {
  return text
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
}

function merged(parts: readonly ExperimentOptions[]): ExperimentOptions {
  const lists = parts.filter(({ policies }) => policies);
  const names = lists.flatMap(({ policies = [], policyNames }) => policyNames ?? policies.map(() => ''));
  return {
    ...Object.assign({}, ...parts),
    params: Object.assign({}, ...parts.map(({ params }) => params)),
    ...(lists.length > 0 && { policies: lists.flatMap(({ policies }) => policies) }),
    ...(names.some(Boolean) && { policyNames: names }),
  };
}

/** A file that is named alone holds policies, or else the data of the one param that it can be for. */
async function readFile(source: string, model: Model, options: TableOptions): Promise<ExperimentOptions> {
  const arrays = [...fieldSchemas(model.params)].flatMap(([name, schema]) =>
    elementSchema(schema, 0) ? name : [],
  );
  const namesake = arrays.find((name) => source.toLowerCase().startsWith(`${name.toLowerCase()}.`));
  let refusal: unknown;
  try {
    if (!namesake) {
      const { policies, names } = await readPolicies(source, model, options);
      options.notify(`Read ${formatCount(policies.length)} policies from "${source}".`);
      return { policies, policyNames: names };
    }
  } catch (error) {
    refusal = error;
  }
  const name = namesake ?? (arrays.length === 1 ? arrays[0] : undefined);
  if (name === undefined) {
    const advice =
      arrays.length > 0
        ? `For data, write the param before the file: ${arrays.map((array) => `${array}=${source}`).join(' or ')}.`
        : 'For data, declare a param such as visits: z.array(z.number()).';
    throw new InputError(`${advice} As a list of policies, it cannot be read. ${messageOf(refusal)}`);
  }
  const [, values] = await readDataParam(`${name}=${source}`, model, options);
  options.notify(`The param ${name} has the ${formatCount(values.length)} values of "${source}".`);
  return { params: { [name]: values } };
}

async function readData(text: string, model: Model, options: TableOptions): Promise<ExperimentOptions> {
  const parts: ExperimentOptions[] = [];
  for (const line of linesOf(text)) {
    const isAssigned = line.includes('=') && !options.files?.has(line);
    parts.push(
      isAssigned
        ? { params: Object.fromEntries([await readDataParam(line, model, options)]) }
        : await readFile(line, model, options),
    );
  }
  return merged(parts);
}

function readObjective(text: string): ExperimentOptions {
  const [, direction, output] = /^(max|min)(?:imi[sz]e)?\s+(.+)$/i.exec(text) ?? [];
  if (!output)
    throw new InputError(
      `Write maximize or minimize, and then an output, as in: minimize ${/\s/.test(text) ? 'cost' : text}`,
    );
  return { [`${direction.toLowerCase()}imize`]: output };
}

const READERS: Readonly<Record<Field, Reader>> = {
  grid: (grid) => ({ grid }),
  policies: (text, { policy }) => ({
    policies: linesOf(text).map((line) => readFields(line, 'policy', policy)),
  }),
  params: (text, { params }) => ({ params: readFields(text, 'parameter list', params) }),
  data: readData,
  objective: readObjective,
  constraints: (text) => ({ subjectTo: linesOf(text) }),
  // Text that is no number is left for the library to refuse in its own words.
  replications: (text) => ({ replications: readCount(text) ?? (text as never) }),
  seed: (seed) => ({ seed }),
};

/** The field without which the error goes away, or that it quotes and without which it changes. */
function blame(
  error: unknown,
  job: Job,
  fields: readonly Field[],
  planWithout: (field: Field) => void,
): Field | undefined {
  const message = messageOf(error);
  const trials = fields.toReversed().map((field) => {
    try {
      planWithout(field);
      return { field, other: undefined };
    } catch (other) {
      return { field, other: messageOf(other) };
    }
  });
  const [, ...parts] = message
    .replace(/^Model "[^"]*"/, '')
    .split(/Did you mean|Choose from/)[0]
    .split('"');
  const quoted = parts.filter((part, at) => part && at % 2 === 0);
  const isNamed = (field: Field): boolean =>
    quoted.some((part) => job.settings[field].includes(part)) ||
    job.settings[field]
      .split(/[,\n]/)
      .some((part) => part.includes('=') && message.includes(part.slice(0, part.indexOf('=') + 1).trim()));
  return (
    trials.find(({ field, other }) => other !== message && isNamed(field)) ??
    trials.find(({ other }) => other === undefined)
  )?.field;
}

/** The experiment that the page's fields describe. Throws a FieldError where one of them is at fault. */
export async function planJob(
  model: Model,
  job: Job,
  notify: (message: string) => void,
): Promise<{ options: ExperimentOptions; plan: ExperimentPlan }> {
  const files = new Map(Object.entries(job.files).map(([name, bytes]) => [name, fromBase64(bytes)]));
  const fields = FIELD_NAMES.filter((field) => job.settings[field]);
  const parts = new Map<Field, ExperimentOptions>();
  for (const field of fields) {
    try {
      parts.set(field, await READERS[field](job.settings[field], model, { files, notify }));
    } catch (error) {
      throw new FieldError(messageOf(error), field);
    }
  }
  const optionsWithout = (left?: Field): ExperimentOptions => ({
    ...merged([...parts].flatMap(([field, part]) => (field === left ? [] : part))),
    sampling: job.sampling,
  });
  const options = optionsWithout();
  let plan: ExperimentPlan;
  try {
    plan = createPlan(model, options);
  } catch (error) {
    const field =
      error instanceof InputError
        ? blame(error, job, fields, (left) => createPlan(model, optionsWithout(left)))
        : undefined;
    throw field ? new FieldError(messageOf(error), field) : error;
  }
  const cells = plan.policyCount * plan.columnCount;
  if (cells <= MOST_CELLS) return { options, plan };
  throw new FieldError(
    `Policies × outputs is ${formatCount(cells)}, and the playground draws at most ${formatCount(MOST_CELLS)}. Use a coarser grid, or the samedice command.`,
    'grid',
  );
}
