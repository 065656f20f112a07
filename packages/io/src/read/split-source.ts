/** Splits `file.csv:column`. A file's name may have colons too, as on Windows, and so may a heading. */
export function splitSource(
  source: string,
  files?: ReadonlyMap<string, unknown>,
): [path: string, column?: string] {
  const exists = (path: string): boolean =>
    files?.has(path) ?? process.getBuiltinModule('node:fs').existsSync(path);
  if (exists(source)) return [source];
  const colons = [...source.matchAll(/(?<!^[a-z]):/gi)].map(({ index }) => index).reverse();
  const at = colons.find((index) => exists(source.slice(0, index))) ?? colons[0];
  return at === undefined ? [source] : [source.slice(0, at), source.slice(at + 1).trim() || undefined];
}
