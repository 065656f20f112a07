// Where a name may be broken over lines. A number never is.

/** A field with its value is kept together if it is no longer than this. */
export const LONGEST_FIELD = 24;

/** From the best places to the worst: between fields, before a value, and between the words of a name. */
const PLACES = [
  /(?<=,)(?!\d{3}(?!\d))/,
  /(?<==)/,
  /(?<=[\p{L}\]][-_/.:])(?=\p{L})|(?<=\p{Ll})(?=\p{Lu})|(?<=,)(?=\d{3},\d{3},\d{3},\d{3})/u,
];

/** A word in parts of at most `most` characters, cut at the best places that allow it. */
export function partsOf(word: string, most: number, level: number = 0): string[] {
  if (word.length <= (level < 2 ? Math.min(most, LONGEST_FIELD) : most)) return [word];
  if (level < PLACES.length)
    return word.split(PLACES[level]).flatMap((part) => partsOf(part, most, level + 1));
  if (word.length <= 26 && /^[-−]?\d/.test(word)) return [word];
  const characters = [...word];
  return Array.from({ length: Math.ceil(characters.length / most) }, (_, at) =>
    characters.slice(at * most, (at + 1) * most).join(''),
  );
}

/** For text in a chart, which does not wrap by itself. */
export function wrapped(text: string, most: number): string[] {
  const lines = [''];
  for (const word of text.split(/(?<= )/)) {
    const parts = partsOf(word.trimEnd(), most);
    if (word.endsWith(' ')) parts[parts.length - 1] += ' ';
    for (const part of parts) {
      const last = lines.length - 1;
      if (lines[last] && (lines[last] + part).trimEnd().length > most) lines.push(part);
      else lines[last] += part;
    }
  }
  return lines.map((line) => line.trimEnd());
}
