// A model in a link. It is in the fragment, which a browser sends to no server.

import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import { fromBase64, readWork, textOf, toBase64, type Work } from './work.ts';

const START = '#model=';
/** Mail and chat programs cut longer links. */
const LONGEST = 30_000;
const LARGEST = 2 ** 22;

/** Undefined if it would be too long. */
export function linkTo(page: string, work: Work): string | undefined {
  const packed = toBase64(deflateSync(strToU8(textOf(work)), { level: 9 }));
  const link =
    page.split('#')[0] + START + packed.replaceAll('+', '-').replaceAll('/', '_').replaceAll('=', '');
  return link.length <= LONGEST ? link : undefined;
}

export function isShared(fragment: string): boolean {
  return fragment.startsWith(START);
}

/** Undefined if the link is damaged. */
export function sharedWork(fragment: string): Work | undefined {
  try {
    const packed = fromBase64(fragment.slice(START.length).replaceAll('-', '+').replaceAll('_', '/'));
    return readWork(strFromU8(inflateSync(packed, { out: new Uint8Array(LARGEST) })));
  } catch {
    return undefined;
  }
}
