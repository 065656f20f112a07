import type { Result } from '@samedice/sim';
import { elementsOf } from './elements.ts';
import type { Nicknames } from './nicknames.ts';
import { note, type Part, section } from './sections/section.ts';
import { STYLE } from './style.ts';
import { counted, shown } from './words.ts';

const LONGEST_LARGE = 300;

/** A whole page, which has no script and loads nothing. */
export function pageAround(document: Document, model: string, main: Element): string {
  const title = elementsOf(document).element('span', shown(model)).innerHTML;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
<title>${title}: Samedice report</title>
<style>${STYLE}</style>
</head>
<body>
${main.outerHTML}
</body>
</html>
`;
}

export function warningNotes(
  document: Document,
  warnings: readonly { readonly message: string }[],
): Element[] {
  const { element } = elementsOf(document);
  return warnings.map(({ message }) =>
    element('p', [element('strong', 'Warning: '), shown(message, 1000)], { class: 'doubt' }),
  );
}

/** For the top of a page: how many warnings stand further down. */
export function asidesNote(document: Document, { length }: readonly unknown[]): Part {
  return note(
    document,
    length > 0 &&
      `${counted(length, 'warning')} about other figures ${length === 1 ? 'is' : 'are'} given further down.`,
  );
}

export function asidesSection(document: Document, warnings: readonly { readonly message: string }[]): Part {
  return section(document, 'Warnings about other figures', warningNotes(document, warnings));
}

/** A long one has only its first sentence in large type. */
function conclusionBox(document: Document, text: string): Element {
  const { element } = elementsOf(document);
  const end = text.length > LONGEST_LARGE ? text.search(/(?<=\. )\S/) : -1;
  return element('p', end < 0 ? text : [text.slice(0, end), element('small', text.slice(end))], {
    class: 'conclusion',
  });
}

/** The conclusions, the policies that they and the warnings give a letter, and the warnings. */
export function decision(
  document: Document,
  conclusions: readonly string[],
  warnings: readonly { readonly message: string }[],
  names: Nicknames,
): Part[] {
  const [first, ...others] = conclusions.map((text) => shown(names.shorten(text), 2000));
  const doubts = warnings.map(({ message }) => ({ message: names.shorten(message) }));
  return [
    first === undefined ? undefined : conclusionBox(document, first),
    ...others.map((text) => elementsOf(document).element('p', text)),
    names.table(document),
    ...warningNotes(document, doubts),
  ];
}

/** The model's name, and what it says of itself. */
export function heading(
  document: Document,
  { model, descriptions }: Pick<Result, 'model' | 'descriptions'>,
): Element {
  const { element } = elementsOf(document);
  return element('header', [
    element('h1', shown(model)),
    element('p', shown(descriptions?.model ?? '', 1000), { class: 'subject' }),
  ]);
}
