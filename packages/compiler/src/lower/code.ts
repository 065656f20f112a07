import type * as ES from 'estree';
import type { Parsed } from '../source/parse-function.ts';

/** The syntax of one function or class, within the source of the outermost one around it. */
export interface Code {
  readonly parsed: Parsed;
  readonly node: ES.Node;
  /** Part of Samedice: its loops are bounded, and its errors are shown at the model's call. */
  readonly library: boolean;
}
