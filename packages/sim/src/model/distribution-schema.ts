import { messageOf } from '@samedice/base';
import { type Dist, dist } from '@samedice/rng';
import { isDist } from '@samedice/rng/distributions';
import * as z from 'zod';

/** A distribution, its text, or a number for a constant. */
export type DistInput = Dist | string | number;

/** Some params or a policy as results hold them, with the text of each distribution in its place. */
export type Recorded<Fields> = Fields extends Dist
  ? string
  : Fields extends ArrayBufferView | ((...args: never[]) => unknown)
    ? Fields
    : Fields extends object
      ? { [Name in keyof Fields]: Recorded<Fields[Name]> }
      : Fields;

function read(given: unknown): Dist {
  if (isDist(given)) return given as unknown as Dist;
  return typeof given === 'number' ? dist.constant(given) : dist.parse(given as string);
}

/** The schema of a param or a policy field that is a distribution. It is given as text, such as `gamma(2.5, 1.2)`, or from `dist`. */
export function distribution(): z.ZodType<Dist, DistInput>;
export function distribution(usual: DistInput): z.ZodType<Dist, DistInput | undefined>;
export function distribution(usual?: DistInput): z.ZodType<Dist, DistInput | undefined> {
  const schema = z.unknown().transform((given, { issues }) => {
    try {
      return read(given);
    } catch (error) {
      const message =
        typeof given === 'object' ? 'Expected a distribution, such as gamma(2.5, 1.2)' : messageOf(error);
      // A custom issue would pass for a rule, and a grid would skip the point.
      issues.push({ code: 'invalid_format', format: 'distribution', input: given as string, message });
      return z.NEVER;
    }
  });
  return (usual === undefined ? schema : schema.default(read(usual))) as never;
}
