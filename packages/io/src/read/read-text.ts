import { formatCount, InputError, messageOf } from '@samedice/base';

export interface TextOptions {
  /** Of a file that is not Unicode: a WHATWG label, such as `windows-1250`. */
  readonly encoding?: string;
  /** Is told whatever had to be assumed or left out. */
  readonly notify: (message: string) => void;
}

const MIB = 2 ** 20;
const INPUT_LIMIT_MIB = 32;

const REASONS: Readonly<Record<string, string>> = {
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of its path is not a folder',
  EACCES: 'permission is denied',
  EBUSY: 'another program has locked it',
};

/** The first bytes of files that people mistake for text, in hexadecimal. */
const SIGNATURES: readonly (readonly [start: string, problem: string])[] = [
  ['504b0304', 'is a workbook or a zip archive, where text is needed'],
  ['d0cf11e0', 'is an Excel 97 workbook, or has a password. Save it as .xlsx with none, or as CSV'],
  ['1f8b', 'is compressed. Unpack it first'],
  ['fffe0000', 'is in UTF-32. Save it as UTF-8'],
  ['0000feff', 'is in UTF-32. Save it as UTF-8'],
];

const MARKS = { efbbbf: 'utf-8', fffe: 'utf-16le', feff: 'utf-16be' };

async function readWithin(path: string, limitMib: number): Promise<Buffer> {
  const checkSize = (size: number): void => {
    if (size <= limitMib * MIB) return;
    throw new InputError(`"${path}" is larger than ${formatCount(limitMib)} MiB, which is the limit.`);
  };
  const file = await process.getBuiltinModule('node:fs/promises').open(path);
  try {
    checkSize((await file.stat()).size);
    // A pipe has no size until it has been read.
    const chunks: Buffer[] = [];
    let size = 0;
    for await (const chunk of file.createReadStream({ highWaterMark: MIB, autoClose: false })) {
      size += chunk.length;
      checkSize(size);
      chunks.push(chunk);
    }
    return Buffer.concat(chunks);
  } finally {
    await file.close();
  }
}

/** Undefined if the bytes are not valid in the encoding. */
function decodeAs(bytes: Uint8Array, encoding: string): string | undefined {
  let decoder: TextDecoder;
  try {
    decoder = new TextDecoder(encoding, { fatal: true });
  } catch {
    throw new InputError(
      `Unknown encoding "${encoding}". Give one such as utf-8, windows-1250 or shift_jis.`,
    );
  }
  try {
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, which has no euro sign or curly quotes.
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  } catch {
    return undefined;
  }
}

/** UTF-16 without a mark shows in the zero half of each digit and separator. */
function unmarkedUtf16(bytes: Uint8Array): string | undefined {
  const start = bytes.subarray(0, 4096);
  const zeros = [0, 0];
  for (const [index, byte] of start.entries()) if (byte === 0) zeros[index % 2]++;
  if (Math.max(...zeros) <= start.length / 8) return undefined;
  return zeros[1] > zeros[0] ? 'utf-16le' : 'utf-16be';
}

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split(/\r\n?|\n/).length;
}

/** The first four bytes, in hexadecimal. */
export function signatureOf(bytes: Uint8Array): string {
  return Array.from(bytes.subarray(0, 4), (byte) => byte.toString(16).padStart(2, '0')).join('');
}

function decode(path: string, bytes: Uint8Array, { encoding, notify }: TextOptions): string {
  const start = signatureOf(bytes);
  const foreign = SIGNATURES.find(([signature]) => start.startsWith(signature));
  if (foreign) throw new InputError(`"${path}" ${foreign[1]}.`);
  const marked = Object.entries(MARKS).find(([mark]) => start.startsWith(mark))?.[1];
  const unicode = marked ?? unmarkedUtf16(bytes);
  const text =
    decodeAs(bytes, unicode ?? 'utf-8') ?? (encoding && !unicode ? decodeAs(bytes, encoding) : undefined);
  if (text !== undefined) return text;
  const known = unicode ?? encoding;
  if (known) throw new InputError(`"${path}" is not valid ${known}. Save it again as UTF-8.`);

  const guessed = decodeAs(bytes, 'windows-1252') ?? '';
  // How UTF-8's accented letters and punctuation look in Windows-1252.
  const mixed = guessed.search(/[ÂÃ][\u00A0-\u00BF]|â€/);
  if (mixed >= 0) {
    throw new InputError(
      `"${path}" is not valid UTF-8, though line ${lineAt(guessed, mixed)} seems to be. ` +
        'Save it again in one encoding, or name that with --encoding.',
    );
  }
  const at = guessed.search(/\P{ASCII}/u);
  const [word] =
    /[^\p{Cc} ,;"]*\P{ASCII}[^\p{Cc} ,;"]*/u.exec(guessed.slice(Math.max(0, at - 20), at + 20)) ?? [];
  notify(
    `"${path}" is not UTF-8. Read as Windows-1252, line ${lineAt(guessed, at)} has "${word}". ` +
      'If that is wrong, name the code page, as in --encoding windows-1250.',
  );
  return guessed;
}

export function readBytes(path: string, limitMib: number = INPUT_LIMIT_MIB): Promise<Buffer> {
  return readWithin(path, limitMib).catch((error: NodeJS.ErrnoException) => {
    if (error instanceof InputError) throw error;
    if (error.code === 'ENOENT') {
      throw new InputError(`There is no file "${path}" (looking from ${process.cwd()}).`);
    }
    throw new InputError(`Cannot read "${path}": ${REASONS[error.code ?? ''] ?? messageOf(error)}.`);
  });
}

/** A user's file as text, with `\n` between lines and no byte-order mark. */
export async function readText(path: string, options: TextOptions, limitMib?: number): Promise<string> {
  return textOf(path, await readBytes(path, limitMib), options);
}

export function textOf(path: string, bytes: Uint8Array, options: TextOptions): string {
  const decoded = decode(path, bytes, options);
  const nul = decoded.indexOf('\0');
  if (nul >= 0)
    throw new InputError(`"${path}" is not plain text: line ${lineAt(decoded, nul)} has a NUL character.`);
  // DOS programs end a file with Ctrl-Z.
  const text = (decoded.endsWith('\x1a') ? decoded.slice(0, -1) : decoded)
    .replace(/^\uFEFF+/, '')
    .replace(/\r+\n|\r/g, '\n');
  if (!/\S/.test(text)) throw new InputError(`"${path}" is empty.`);
  return text;
}
