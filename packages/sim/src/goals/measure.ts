import { InputError, splitOutsideBrackets, suggest } from '@samedice/base';
import { readNumber } from '../experiment/read-value.ts';

export type Comparator = '<' | '<=' | '>' | '>=';

/** A figure that is worked out from a policy's outputs, other than a mean. Outputs go by their columns. */
export type Measure = { readonly name: string } & (
  | { readonly kind: 'ratio'; readonly numerator: number; readonly denominator: number }
  | {
      readonly kind: 'chance';
      readonly column: number;
      readonly comparator: Comparator;
      readonly threshold: number;
    }
  | { readonly kind: 'quantile' | 'cvar'; readonly column: number; readonly level: number }
);

/** How a measure is written where an output may be named. */
export type MeasureText =
  `${string}/${string}` | `${'P' | 'quantile' | 'median' | 'cvar' | 'mean'}(${string})`;

const FORMS = 'late/patients, P(wait>30), quantile(wait,0.9) or cvar(loss,0.95)';
const FUNCTIONS = ['mean', 'P', 'quantile', 'median', 'cvar'];

export function holds(value: number, comparator: Comparator, bound: number): boolean {
  if (comparator[0] === '<') return comparator === '<' ? value < bound : value <= bound;
  return comparator === '>' ? value > bound : value >= bound;
}

/** A number, or a percentage, whose decimal point is shifted so that 0.7% is the same number as 0.007. */
export function readAmount(text: string): number | undefined {
  const percent = /^([+-]?\d*\.?\d+) ?%$/.exec(text);
  const amount = percent ? Number(`${percent[1]}e-2`) : readNumber(text);
  return Number.isFinite(amount) ? amount : undefined;
}

export function withPlainSigns(text: string): string {
  return text.replaceAll('≤', '<=').replaceAll('≥', '>=').replaceAll('−', '-');
}

/** The outputs of a plan, and after them the measures that its question names. Each has a column. */
export class Columns {
  readonly names: string[];
  readonly measures: Measure[] = [];
  readonly #outputCount: number;
  readonly #fields: readonly string[];

  /** `fields` are the policy's, which a user may take for outputs. */
  constructor(outputs: readonly string[], fields: readonly string[]) {
    this.#fields = fields;
    this.names = [...outputs];
    this.#outputCount = outputs.length;
  }

  measureAt(column: number): Measure | undefined {
    return this.measures[column - this.#outputCount];
  }

  /** From text such as `lateShare=late/patients`. */
  nameRatio(text: string): void {
    const [, name, quotient] = /^\s*([^=/]*[^=/\s])\s*=\s*([^=/]+\/[^=/]+)$/.exec(text) ?? [];
    if (name === undefined || !/^[\p{L}_$][\p{L}\p{N}_$ -]*$/u.test(name) || name === '__proto__')
      throw new InputError(
        `Cannot read the ratio "${text}". Write a name and two outputs, as in lateShare=late/patients.`,
      );
    if (this.names.some((taken) => taken === name || taken.startsWith(`${name}[`)))
      throw new InputError(
        `The ratio "${text}" takes the name of another output. Give it a name of its own.`,
      );
    this.#add(this.#ratio(name, quotient, `in the ratio "${text}"`));
  }

  /** The column of an output or a measure, which is added if it is new. `role` ends "Unknown output "x" …". */
  find(given: string, role: string): number {
    if (this.names.includes(given)) return this.names.indexOf(given);
    const text = withPlainSigns(given).trim();
    const [, word, inside] = /^(\w+)\s*\((.*)\)$/s.exec(text) ?? [];
    if (word !== undefined) return this.#call(word, inside.trim(), given, role);
    const parts = text.split('/').map((part) => part.trim());
    if (parts.length === 2) return this.#add(this.#ratio(parts.join('/'), text, role));
    if (this.names.includes(text)) return this.names.indexOf(text);
    throw this.#unknown(text, role, this.names);
  }

  chance(column: number, comparator: Comparator, threshold: number): number {
    const name = `P(${this.names[column]}${comparator}${threshold})`;
    return this.#add({ name, kind: 'chance', column, comparator, threshold });
  }

  #call(word: string, inside: string, given: string, role: string): number {
    const refuse = (fix: string): never => {
      throw new InputError(`Cannot read "${given}" ${role}. ${fix}`);
    };
    const name = FUNCTIONS.find((known) => known.toLowerCase() === word.toLowerCase());
    if (name === 'mean') return this.#output(inside, role);
    if (name === 'P') {
      const [, output, comparator, amount = ''] = /^(.+?)\s*([<>]=?)\s*(.+)$/s.exec(inside) ?? [];
      const threshold = readAmount(amount) ?? refuse('Compare an output with a number, as in P(wait>30).');
      return this.chance(this.#output(output, role), comparator as Comparator, threshold);
    }
    if (name === undefined) refuse(suggest(word, FUNCTIONS));
    const [output, ...rest] = splitOutsideBrackets(inside, ',');
    const [kind, levels] =
      name === 'median' ? (['quantile', [...rest, '0.5']] as const) : [name as 'cvar', rest];
    const level = (levels.length === 1 && readAmount(levels[0])) || 0;
    if (!(level > 0 && level < 1))
      refuse(
        name === 'median'
          ? 'Give one output, as in median(wait).'
          : `Give an output and a level between 0 and 1, as in ${name}(wait,0.95).`,
      );
    return this.#add({
      name: `${kind}(${output},${level})`,
      kind,
      column: this.#output(output, role),
      level,
    });
  }

  #ratio(name: string, quotient: string, role: string): Measure {
    const [numerator, denominator] = quotient.split('/').map((part) => this.#output(part.trim(), role));
    if (numerator !== denominator) return { name, kind: 'ratio', numerator, denominator };
    throw new InputError(`"${quotient.trim()}" is always 1, ${role}. Divide by another output.`);
  }

  #output(name: string, role: string): number {
    const column = this.names.indexOf(name);
    if (column >= this.#outputCount)
      throw new InputError(
        `"${name}" has no value in one replication, so it cannot stand ${role}. Name an output of the model.`,
      );
    if (column < 0) throw this.#unknown(name, role, this.names.slice(0, this.#outputCount));
    return column;
  }

  #unknown(name: string, role: string, known: readonly string[]): InputError {
    const member = known.find((other) => other.startsWith(`${name}.`));
    const advice =
      this.#fields.includes(name.replace(/[[.].*/, '')) && !member
        ? 'It is a policy field. Limit it with --grid or --bounds, or return it from the model as an output.'
        : known.includes(`${name}[0]`)
          ? `It is an array, so name an element, such as ${name}[0].`
          : member
            ? `It has parts, so name one, such as ${member}.`
            : /[-+*/(]/.test(name)
              ? `Return it from the model as an output. Only these forms are worked out: ${FORMS}.`
              : suggest(name, known);
    return new InputError(`Unknown output "${name}" ${role}. ${advice}`);
  }

  #add(measure: Measure): number {
    if (!this.names.includes(measure.name)) {
      this.names.push(measure.name);
      this.measures.push(measure);
    }
    return this.names.indexOf(measure.name);
  }
}

/** Whether `select` can judge by all of these: its guarantee is for sums, and a quantile or a CVaR is none. */
export function canSelect(goals: readonly { readonly output: string }[]): boolean {
  return !goals.some(({ output }) => /^(quantile|cvar)\(/.test(output));
}
