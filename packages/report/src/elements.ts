import { LONGEST_FIELD, partsOf } from './breaks.ts';

export type Content = string | Element | undefined;
export type Cell = Content | readonly Content[];

export interface Elements {
  /** A string is always text, never markup, so a name from a user needs no escaping. */
  element(tag: string, content: Cell, attributes?: Record<string, string>): Element;
  /** The first cell of each row is its heading. On a phone, the rows of a wide one become lists. */
  table(header: readonly string[], rows: readonly (readonly Cell[])[], kind?: 'figures' | 'prose'): Element;
}

/** A longer word is given places at which to break. */
const LONGEST_WORD = 34;
/** The characters that fit across a table on a phone. */
const PHONE = 50;
const PROSE = new Set(['p', 'h1', 'h2', 'h3', 'th', 'td', 'dd', 'li', 'small', 'figcaption']);

function longestWord(cell: Cell): number {
  const texts = [cell].flat().map((part) => (typeof part === 'string' ? part : (part?.textContent ?? '')));
  return Math.min(
    LONGEST_WORD,
    Math.max(0, ...texts.flatMap((text) => text.split(' ')).map(({ length }) => length)),
  );
}

export function elementsOf(document: Document): Elements {
  /** A browser would break `doctors=[4,3]` after its sign, and `x=-5` inside the number. */
  function whole(part: string): Content {
    return /=[[-]/.test(part) && part.length <= LONGEST_FIELD
      ? element('span', part, { class: 'whole' })
      : part;
  }
  function withBreaks(text: string): Content[] {
    return text
      .split(/(\S{25,}|\S+=[[-]\S+)/)
      .flatMap((stretch, at) =>
        at % 2 === 0
          ? stretch
          : partsOf(stretch, LONGEST_WORD).flatMap((part, place) => [
              place > 0 ? document.createElement('wbr') : undefined,
              whole(part),
            ]),
      );
  }
  const element: Elements['element'] = (tag, content, attributes = {}) => {
    const made = document.createElement(tag);
    for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
    const parts = [content]
      .flat()
      .flatMap((part) => (typeof part === 'string' && PROSE.has(tag) ? withBreaks(part) : part));
    made.append(...parts.filter((part): part is string | Element => Boolean(part)));
    return made;
  };
  const table: Elements['table'] = (header, rows, kind = 'figures') => {
    const widths = header.map(
      (title, at) => 1 + Math.max(longestWord(title), ...rows.map((row) => longestWord(row[at]))),
    );
    const isWide = widths.reduce((sum, width) => sum + width, 0) > PHONE;
    const headings = header.map((title) => element('th', title, { scope: 'col' }));
    const lines = rows.map(([first, ...others]) =>
      element('tr', [
        element('th', first, { scope: 'row' }),
        ...others.map((cell, at) => element('td', cell, isWide ? { 'data-title': header[at + 1] } : {})),
      ]),
    );
    const parts = [element('thead', element('tr', headings)), element('tbody', lines)];
    const made = element('table', parts, { class: isWide ? `${kind} wide` : kind });
    return element('div', made, { class: 'scroll', tabindex: '0' });
  };
  return { element, table };
}
