import { InputError, messageOf } from '@samedice/base';
import { type Answer, methodOf } from '@samedice/decisions';
import { sourceOf } from '@samedice/io/sources';
import type { Result } from '@samedice/sim';
import { isFit } from '@samedice/stats/fit';
import { parseHTML } from 'linkedom';
import { commandFor, commandLine } from './command-line.ts';
import { fitPage } from './fit-page.ts';
import { methodPage } from './methods/method-page.ts';
import { reportPage } from './page.ts';
import type { Reproduction } from './sections/provenance.ts';

export interface RenderOptions {
  /** Other results of `simulate`, whose overviews are drawn next to this one's. */
  readonly beside?: readonly object[];
  /** The flags that gave the params and the listed policies, for where their values do not fit on a command line. */
  readonly typed?: readonly string[];
  /** The data that a fit is of. */
  readonly subject?: string;
}

function reproductionOf(result: Result | Answer, typed?: readonly string[]): Reproduction {
  const { example, file, shown = file, path } = sourceOf(result);
  const commandWith = (flags?: readonly string[]): string | undefined =>
    commandFor(methodOf(result), example ?? shown ?? result.model, result.experiment, flags);
  const whole = commandWith();
  if (whole !== undefined && (example ?? shown)) return { command: whole };
  if (whole !== undefined) {
    const remark =
      "The result does not say which file holds the model. Unless it is an example, put that file's path in place of its name.";
    return { command: whole, remark };
  }
  if (path !== undefined) {
    const remark = 'This experiment does not fit on a command line, so it is run from the stored result.';
    return { command: commandLine('verify', path), remark };
  }
  const command = typed && commandWith(typed);
  const remedy = command
    ? 'so this needs the model and any files that it names to be as they were'
    : 'so store the result, and run it again with samedice verify';
  return { command, remark: `The parameters and policies do not fit on a command line, ${remedy}.` };
}

/** The page about any method's result, or about a fit, as text. */
export function renderPage(result: object, { beside = [], typed, subject }: RenderOptions = {}): string {
  const { document } = parseHTML('<html></html>');
  if (isFit(result)) return fitPage(document, result, subject);
  const all = [result, ...beside] as (Result | Answer)[];
  if (!all.every((each) => Object(each).format === 1 && each.experiment))
    throw new InputError('Give a result, as simulate, select or loadResult gives it.');
  const answer = all.find((each) => 'method' in each);
  if (answer && beside.length > 0)
    throw new InputError(
      `Only results of run can be drawn side by side, and one of these is of ${answer.method}. Give it a report of its own.`,
    );
  try {
    if (answer) return methodPage(document, answer, reproductionOf(answer, typed));
    return reportPage(
      document,
      all.map((each) => ({ result: each as Result, ...reproductionOf(each, typed) })),
    );
  } catch (cause) {
    // A reader checks each part of a result, but not that the parts agree.
    const files = all.flatMap((each) => sourceOf(each).path ?? []).map((file) => `"${file}"`);
    throw new InputError(
      `Cannot draw ${files.join(' or ') || 'the result'}: its parts do not fit together (${messageOf(cause)}). If it was edited, store it again.`,
      { cause },
    );
  }
}
