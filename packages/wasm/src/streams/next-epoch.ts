import type { Remembered } from '@samedice/compiler';
import type { FunctionBuilder } from '../assembler/function-builder.ts';
import { i32 } from '../assembler/instructions.ts';
import type { Divergence } from '../emit/divergence.ts';
import { extentOf } from '../emit/memories.ts';

/** Emits code that makes the draws of earlier groups stale. */
export function nextEpoch(
  f: FunctionBuilder,
  { epoch, epochs, stamps }: Remembered,
  divergence: Divergence,
): void {
  const [address] = extentOf(f.module, epoch, divergence);
  f.store(address, 0, i32.add(i32.load(address), 1));
  f.if(i32.eq(i32.load(address), epochs), () => {
    f.store(address, 0, 1);
    for (const memory of stamps)
      f.for(...extentOf(f.module, memory, divergence), 4, (at) => f.store(at, 0, 0));
  });
}
