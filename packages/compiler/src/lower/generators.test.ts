// biome-ignore-all lint: these models use every form that a user might write
import { agrees } from '../testing/expect-agreement.ts';

agrees('each open call of a recursive generator has its own place in its loop', ({ streams }) => {
  const grow = (depth) => ({
    size: streams.a.uniform(),
    kids: Array.from({ length: depth < 3 ? streams.a.integer(0, 3) : 0 }, () => grow(depth + 1)),
  });
  function* walk(node, depth = 0) {
    yield [node, depth];
    for (const kid of node.kids) yield* walk(kid, depth + 1);
  }
  let hash = 0;
  for (const [{ size }, depth] of walk(grow(0))) hash = 1.1 * hash + size + depth;
  return { hash };
});

agrees('generators of one function that take turns keep their own variables', ({ streams }) => {
  function* count(step) {
    for (let value = 0; value < 9; value += step) yield value;
  }
  function* sums(step) {
    let sum = 0;
    for (const value of count(step)) yield (sum += value);
  }
  const [one, other] = [sums(1), sums(streams.a.integer(2, 4))];
  return {
    all: Array.from({ length: 8 }, () => (streams.a.bernoulli(0.5) ? one : other).next().value ?? -1),
  };
});

agrees('a generator that may be null is resumed once it has been tested', ({ streams }) => {
  function* ticks() {
    for (let tick = 1; ; tick++) yield tick;
  }
  const tasks = [{ body: null }, { body: ticks() }];
  let sum = 0;
  for (let turn = 0; turn < 6; turn++) {
    const task = tasks[streams.a.integer(0, 1)];
    if (task.body !== null) sum += task.body.next().value;
  }
  return { sum };
});
