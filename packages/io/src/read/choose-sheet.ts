import { describeValue, InputError, suggest } from '@samedice/base';
import { namesLike } from './cells.ts';
import type { Sheet } from './workbook.ts';

/**
 * The sheet that is named, as in `Sheet!column` or `Sheet`, and what follows its name. With none named, it is the only one that
 * has cells, or else the only one that has the heading `wanted` or one of `headings`.
 */
export function chooseSheet(
  path: string,
  sheets: readonly Sheet[],
  wanted: string | undefined,
  headings: readonly string[],
): { sheet: Sheet; rest?: string; wasChosen: boolean } {
  const names = sheets.map(({ name }) => name);
  const named = (text: string): Sheet | undefined =>
    sheets[names.indexOf(namesLike(text.replace(/^'(.*)'$/, '$1'), names)[0])];
  const [, before, after] = /^([^!:]+)[!:](.*)$/s.exec(wanted ?? '') ?? [];
  const sheet = before === undefined ? undefined : named(before);
  if (sheet) return { sheet, rest: after.trim() || undefined, wasChosen: false };

  const filled = sheets.filter(
    ({ isHidden, records }) => !isHidden && records.some((cells) => cells.some(Boolean)),
  );
  const sought = wanted === undefined ? headings : [wanted];
  const having = filled.filter(({ records }) =>
    records.slice(0, 100).some((cells) => sought.some((name) => namesLike(name, cells).length > 0)),
  );
  const whole = wanted === undefined ? undefined : named(wanted);
  if (whole && (having.length === 0 || headings.length > 1)) return { sheet: whole, wasChosen: false };
  if (wanted?.includes('!') && having.length === 0)
    throw new InputError(`"${path}" has no sheet ${describeValue(before)}. ${suggest(before ?? '', names)}`);
  const candidates = filled.length === 1 ? filled : having;
  if (candidates.length === 1) return { sheet: candidates[0], rest: wanted, wasChosen: filled.length > 1 };
  if (filled.length === 0) throw new InputError(`"${path}" has only empty cells.`);
  const listed = candidates.length > 1 ? candidates : filled;
  throw new InputError(
    `"${path}" has the sheets ${listed.map(({ name }) => describeValue(name)).join(', ')}. Choose one, as in '${path}:${listed[0].name}!${wanted ?? ''}'.`,
  );
}
