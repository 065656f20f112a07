import { type Cell, elementsOf } from '../elements.ts';

export type Part = Element | undefined;

const MOST_ACROSS = 5;

/** Nothing, if it would be only a heading. */
export function section(document: Document, title: string, parts: readonly Part[]): Part {
  const { element } = elementsOf(document);
  return parts.some(Boolean) ? element('section', [element('h2', title), ...parts]) : undefined;
}

/** Side by side where there is room. */
export function columns(document: Document, parts: readonly Part[]): Part {
  return parts.some(Boolean) ? elementsOf(document).element('div', parts, { class: 'columns' }) : undefined;
}

export function note(document: Document, text: string | false | undefined): Part {
  return text ? elementsOf(document).element('p', text, { class: 'note' }) : undefined;
}

/** Small charts of one kind, as many across as fit. */
export function panels(document: Document, parts: readonly Part[]): Part {
  return parts.some(Boolean)
    ? elementsOf(document).element('div', parts, {
        class: `columns panels${parts.filter(Boolean).length === 4 ? ' four' : ''}`,
      })
    : undefined;
}

/** A table for each few columns, so that none is wider than a printed page. */
export function tables(
  document: Document,
  corner: string,
  names: readonly string[],
  all: readonly { readonly title: string; cell(row: number): Cell }[],
): Element[] {
  const across = Math.ceil(all.length / Math.ceil(all.length / MOST_ACROSS));
  return Array.from({ length: Math.ceil(all.length / across) || 0 }, (_, at) => {
    const some = all.slice(at * across, (at + 1) * across);
    return elementsOf(document).table(
      [corner, ...some.map(({ title }) => title)],
      names.map((name, row) => [name, ...some.map(({ cell }) => cell(row))]),
    );
  });
}
