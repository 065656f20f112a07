import type { GpuProbe } from '@samedice/gpu';
import type { Result } from '@samedice/sim';
import type { Field, Work } from './work.ts';

export type Device = 'cpu' | 'gpu';

export interface Job extends Work {
  readonly sampling: 'crn' | 'independent';
  readonly device: Device;
}

export interface Problem {
  readonly message: string;
  /** In the editor, from 1. */
  readonly line?: number;
  /** The field that is at fault. */
  readonly field?: Field;
}

export interface Timing {
  readonly totalMs: number;
  /** Until the first batch was done: compiling and, on a GPU, its self-test. */
  readonly startUpMs: number;
}

/** `trace` runs the job as JavaScript, from this replication on, only to find a loop that does not end. */
export type Request = { readonly job: Job; readonly trace?: number };

/** What the worker tells the page. A job ends with `done` or `failed`. */
export type Message =
  | { readonly kind: 'ready'; readonly gpu: GpuProbe }
  /** The model was compiled, so the limit on its steps will end any endless loop. */
  | { readonly kind: 'compiled' }
  | { readonly kind: 'progress'; readonly result: Result }
  | { readonly kind: 'done'; readonly result: Result; readonly timing: Timing }
  | { readonly kind: 'notice' | 'stalled' | 'failed'; readonly problem: Problem };
