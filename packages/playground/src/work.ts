// What a user has made in the playground, and how it is stored and shared.

/** The fields of the page, by their labels. Each is typed in the command's notation. */
export const FIELDS = {
  grid: 'Grid of policies',
  policies: 'Listed policies',
  params: 'Parameters',
  data: 'Data',
  objective: 'Objective',
  constraints: 'Constraints',
  replications: 'Replications',
  seed: 'Seed',
} as const;

export type Field = keyof typeof FIELDS;
export type Settings = Readonly<Record<Field, string>>;

export const FIELD_NAMES = Object.keys(FIELDS) as readonly Field[];

export interface Work {
  readonly source: string;
  readonly settings: Settings;
  /** Those that were dropped in, by name, in Base64. */
  readonly files: Readonly<Record<string, string>>;
}

const FORMAT = 1;

export function workOf(source: string, settings: Partial<Settings> = {}, files: Work['files'] = {}): Work {
  const whole = FIELD_NAMES.map((name) => [name, settings[name] ?? '']);
  return { source, settings: Object.fromEntries(whole), files };
}

/** Equal works give equal texts. */
export function textOf({ source, settings, files }: Work): string {
  return JSON.stringify({ format: FORMAT, ...workOf(source, settings, files) });
}

/** Undefined for anything but a work of a known format. One with no format is from release 0.1. */
export function readWork(text: string | null): Work | undefined {
  try {
    const { format = FORMAT, source, settings = {}, files = {} } = JSON.parse(text ?? '');
    const areTexts = [source, ...Object.values(settings), ...Object.values(files)].every(
      (part) => typeof part === 'string',
    );
    return format === FORMAT && areTexts ? workOf(source, settings, files) : undefined;
  } catch {
    return undefined;
  }
}

export function toBase64(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function fromBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (character) => character.charCodeAt(0));
}
