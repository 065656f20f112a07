const LONGEST_VALUE = 60;

function shortened(_name: string, item: unknown): unknown {
  if (Array.isArray(item)) return item.slice(0, LONGEST_VALUE);
  return typeof item === 'bigint' ? String(item) : item;
}

/** A value as an error message shows it, shortened if it is long. */
export function describeValue(value: unknown): string {
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `${value}n`;
  if (value instanceof Promise) return 'a promise';
  const text =
    typeof value === 'string' || typeof value === 'object' ? JSON.stringify(value, shortened) : String(value);
  return text.length > LONGEST_VALUE ? `${text.slice(0, LONGEST_VALUE)}…` : text;
}

/** Such as a distribution, which needs no quotes to be read back. */
const QUOTED_CALL = /^"(\w+\([^"]*\))"$/;

/** A policy or params as the command line takes them: `s=80,S=200`. */
export function describeFields(fields: object): string {
  return Object.entries(fields)
    .map(
      ([name, value]) => `${name}=${isWord(value) ? value : describeValue(value).replace(QUOTED_CALL, '$1')}`,
    )
    .join(',');
}

function isWord(value: unknown): value is string {
  return typeof value === 'string' && /^[\p{L}\p{N}_.-]+$/u.test(value);
}

/** A count with thousands separators. `toLocaleString` would add the loading of ICU data to start-up. */
export function formatCount(count: number | bigint): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** For the start of a sentence or a heading. A name from the code, such as `cvar(loss,0.95)`, stays as it is. */
export function capitalised(text: string): string {
  return text.replace(/^\p{Ll}(?=\p{Ll}*(\s|['’:]|$))/u, (first) => first.toUpperCase());
}
