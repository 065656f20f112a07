import { InputError } from './errors.ts';

/** Splits at each `separator` that is outside brackets, braces, double quotes and calls such as `f(1,2)`, and trims the parts. */
export function splitOutsideBrackets(text: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const [token] of text.matchAll(
    /"(?:[^"\\]|\\.)*"|\w\((?:[^()=]*|\s*(?:mean|sd|median|p[\d.]+)\s*=[^()]*)\)|./gs,
  )) {
    if (token === '[' || token === '{') depth++;
    if (token === ']' || token === '}') depth--;
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim());
}

/** The names and the unread values in `s=80,S=200`, in order. `what` names the text in errors. */
export function splitAssignments(text: string, what: string): Map<string, string> {
  const assignments = new Map<string, string>();
  for (const part of splitOutsideBrackets(text, ',')) {
    const [, name, value] = /^([^=]+?)\s*=\s*(.+)$/s.exec(part) ?? [];
    if (name === undefined) {
      throw new InputError(
        `Cannot read "${part}" in the ${what} "${text}". Write name=value, with commas between fields and ` +
          (what === 'grid' || what === 'sweep'
            ? 'bars between choices, as in "a=1:5,b=2|3|7".'
            : 'brackets around a list, as in a=1,b=[2,3].'),
      );
    }
    if (assignments.has(name)) throw new InputError(`The ${what} gives "${name}" twice. Remove one.`);
    assignments.set(name, value);
  }
  return assignments;
}
