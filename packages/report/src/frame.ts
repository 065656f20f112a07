import type { Result } from '@samedice/sim';
import { elementsOf } from './elements.ts';
import { STYLE } from './style.ts';
import { shown } from './words.ts';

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
