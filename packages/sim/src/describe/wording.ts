import { Notation } from '@samedice/base';
import type { Constraint } from '../goals/constraint.ts';
import type { OutputAxis } from './declared.ts';
import type { DescribedOutput, Descriptions } from './descriptions.ts';

const SIGNS = { '<': '<', '<=': '≤', '>': '>', '>=': '≥' };

/** "Savings" gives "savings", but "NPV" and "A&E waits" stay. */
function lowered(label: string): string {
  return label.replace(/^\p{Lu}(?=\p{Ll}+(?!\p{L})|\s)/u, (first) => first.toLowerCase());
}

export function positionOn({ start = 0, step = 1 }: OutputAxis, element: number): number {
  return Number((start + element * step).toPrecision(12));
}

/** A position as an axis writes it. Years have no commas. */
export function positionText({ format }: OutputAxis, position: number): string {
  if (format !== 'clock') return String(position);
  const minutes = ((Math.round(position * 60) % 1440) + 1440) % 1440;
  return [Math.floor(minutes / 60), minutes % 60].map((part) => String(part).padStart(2, '0')).join(':');
}

/** Such as "70", "08:30" or "Ward B". */
export function elementText(axis: OutputAxis, element: number): string {
  return axis.categories?.[element] ?? positionText(axis, positionOn(axis, element));
}

/** Such as "age 70", "08:30" or "Ward B". */
export function placeOn(axis: OutputAxis, element: number): string {
  const text = elementText(axis, element);
  if (axis.categories || axis.format === 'clock') return text;
  return [axis.label && lowered(axis.label), text, axis.unit].filter(Boolean).join(' ');
}

/** The names and numbers of a result's columns, as people read them. A column that is not described keeps its name. */
export class Wording {
  readonly #outputs: NonNullable<Descriptions['outputs']>;

  constructor(descriptions: Descriptions | undefined) {
    this.#outputs = descriptions?.outputs ?? {};
  }

  /** Of an output, or of the array that a column is an element of. */
  about(column: string): DescribedOutput {
    return this.#find(column)[0];
  }

  /** Such as "Savings at age 70". */
  label(column: string): string {
    const [{ label, axis }, name, element] = this.#find(column);
    if (element === undefined) return label ?? column;
    if (!axis) return `${label ?? name}[${element}]`;
    return `${label ?? name}${axis.categories ? ':' : ' at'} ${placeOn(axis, element)}`;
  }

  inSentence(column: string): string {
    return this.about(column).label ? lowered(this.label(column)) : this.label(column);
  }

  /** For a message that speaks of "the output …": a label in quotation marks, or else the name. */
  quoted(column: string): string {
    return this.label(column) === column ? column : `“${this.label(column)}”`;
  }

  /** What is estimated: "mean cost", but "cvar(loss,0.95)" and "chance of ruin". */
  meanOf(column: string): string {
    const { label, kind, format } = this.about(column);
    const name = this.inSentence(column);
    if (label === undefined)
      return /[(/]/.test(name) ? name : `${kind === 'share' ? 'share' : 'mean'} ${name}`;
    const saysSo = /^(mean|average|share|chance|probability|risk)\b/i.test(label);
    if (kind === 'measure' || saysSo || (format === 'percent' && kind !== 'share')) return name;
    return kind === 'share' ? `share of “${this.label(column)}”` : `mean ${name}`;
  }

  /** For a heading: the label, and any unit that the numbers do not show. */
  title(column: string, text: string = this.label(column)): string {
    const { unit } = this.notation(column);
    return unit ? `${text} (${unit})` : text;
  }

  notation(column: string): Notation {
    const { unit, kind, format = kind === 'share' ? 'percent' : undefined } = this.about(column);
    return new Notation({ unit, format });
  }

  /** An exact amount with its unit, such as a bound. */
  amount(column: string, value: number | null, digits: number = 12): string {
    const notation = this.notation(column);
    return notation.withUnit(notation.value(value, digits));
  }

  /** A difference with its unit, such as a tolerance. */
  gap(column: string, value: number | null, digits: number = 12): string {
    const notation = this.notation(column).ofDifferences;
    return notation.withUnit(notation.value(value, digits));
  }

  /** Such as "share late ≤ 10%" or, for an output with no label, `lateShare<=0.1`. */
  rule({ text, output, comparator, bound }: Constraint): string {
    if (this.about(output).label === undefined) return text;
    return `${this.inSentence(output)} ${SIGNS[comparator]} ${this.amount(output, bound)}`;
  }

  rules(constraints: readonly Constraint[]): string {
    return constraints.map((constraint) => this.rule(constraint)).join(' and ');
  }

  #find(column: string): [DescribedOutput, name: string, element?: number] {
    if (Object.hasOwn(this.#outputs, column)) return [this.#outputs[column], column];
    const [, name, element] = /^(.*)\[(\d+)\]$/s.exec(column) ?? [];
    return name !== undefined && Object.hasOwn(this.#outputs, name)
      ? [this.#outputs[name], name, Number(element)]
      : [{}, column];
  }
}
