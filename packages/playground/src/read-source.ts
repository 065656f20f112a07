import { type ImportDeclaration, type Program, parse } from 'acorn';
import { transform } from 'sucrase';

export const LIBRARY = 'samedice';

/** A mistake at a known line of the editor. */
export class SourceError extends Error {
  readonly line: number;

  constructor(message: string, line: number) {
    super(message);
    this.line = line;
  }
}

export interface Module {
  /** JavaScript, with every statement on the line that it had in the TypeScript. */
  readonly code: string;
  readonly program: Program;
  readonly imports: readonly ImportDeclaration[];
}

function parseTypeScript(source: string): { code: string; program: Program } {
  try {
    const { code } = transform(source, { transforms: ['typescript'], disableESTransforms: true });
    // Sucrase lets some mistakes through, and a browser would report those without a line.
    return { code, program: parse(code, { ecmaVersion: 'latest', sourceType: 'module', locations: true }) };
  } catch (error) {
    const { message, loc } = error as SyntaxError & { loc?: { line: number } };
    throw new SourceError(`Syntax error: ${message.replace(/\.? \(\d+:\d+\)$/, '')}.`, loc?.line ?? 1);
  }
}

/** Removes the types, without checking them. Throws a SourceError for bad syntax or an import of another module. */
export function readSource(source: string): Module {
  const { code, program } = parseTypeScript(source);
  const imports = program.body.filter((statement) => statement.type === 'ImportDeclaration');
  const foreign = imports.find((declaration) => declaration.source.value !== LIBRARY);
  if (!foreign) return { code, program, imports };
  throw new SourceError(
    `Cannot import ${foreign.source.raw}: the playground has only '${LIBRARY}'. Paste its code in here.`,
    foreign.loc?.start.line ?? 1,
  );
}
