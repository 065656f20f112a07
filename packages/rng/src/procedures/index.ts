import type { Procedure } from '../distributions/distribution.ts';
import { correlated } from './correlated.ts';
import { correlatedNormals } from './correlated-normals.ts';
import { permutation } from './permutation.ts';
import { shuffle } from './shuffle.ts';

/** Every method of a stream that takes several uniforms, by name. */
export const procedures = { shuffle, permutation, correlatedNormals, correlated } as const satisfies Record<
  string,
  Procedure
>;
