import { describeFields } from '@samedice/base';
import type { Warning } from '@samedice/stats/doubts';
import type { Premises } from '../sections/assumptions.ts';
import { percent } from '../words.ts';

/** What a page says of the result of a method such as `select`. */
export interface MethodView {
  /** The question, such as "maximize profit over 144 policies". */
  readonly question: string;
  readonly conclusions: readonly string[];
  readonly warnings: readonly Pick<Warning, 'message' | 'about'>[];
  /** The outputs on which the conclusions rest, if not all. Warnings about the others stand further down. */
  readonly judged?: readonly string[];
  /** Draws the picture that comes before the tables. */
  readonly chart?: (document: Document) => Element | undefined;
  /** What the list of assumptions has, beyond the params. */
  readonly premises?: Partial<Premises>;
  /** Draws what comes between the assumptions and the tables. */
  readonly sections?: (document: Document) => readonly (Element | undefined)[];
  readonly tables: readonly ViewTable[];
}

export interface ViewTable {
  readonly title: string;
  readonly header: readonly string[];
  /** The first cell of each names it. */
  readonly rows: readonly (readonly string[])[];
  readonly remark?: string;
}

export function policyName(policy: object, name?: string): string {
  return name || describeFields(policy) || 'the only policy';
}

export function aboutIntervals({ confidence = 0.95 }: { confidence?: number }): string {
  return `± is half the width of a ${percent(confidence)} interval, and ? marks one that a warning is about.`;
}
