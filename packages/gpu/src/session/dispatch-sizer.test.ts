import { expect, test } from 'vitest';
import { DispatchSizer } from './dispatch-sizer.ts';
import { shiftWithin } from './limits.ts';

/** The times of twenty full dispatches on a device with this cost. */
function times(cost, sizer = new DispatchSizer()) {
  return Array.from({ length: 20 }, () => {
    const milliseconds = cost(sizer.size);
    sizer.record(sizer.size, milliseconds);
    return milliseconds;
  });
}

test('dispatches start small and settle at 100 ms', () => {
  const all = times((items) => 1 + items / 1000);
  expect(all[0]).toBeLessThan(2);
  expect(Math.max(...all)).toBeLessThanOrEqual(100);
  expect(all.at(-1)).toBeGreaterThan(95);
});

test('dispatches shrink at once when the device slows down', () => {
  const sizer = new DispatchSizer();
  times((items) => items / 1000, sizer);
  expect(times((items) => items / 100, sizer)[1]).toBeCloseTo(100, 0);
});

test('a device is filled again after its replications have become longer', () => {
  const sizer = new DispatchSizer();
  for (const each of [100, 400, 400]) times((items) => each * Math.ceil(items / 8192), sizer);
  expect(sizer.size / 8192).toBeGreaterThan(0.9);
  expect(sizer.size).toBeLessThanOrEqual(8192);
});

/** Runs batches as a session does, on a device with a latency, jitter of 10%, and now and then a hitch of 30%. */
function simulate(lanes, replicationMs, policies) {
  const sizer = new DispatchSizer();
  let [seed, busy, elapsed, longest] = [12345, 0, 0, 0];
  const uniform = () => {
    seed = (seed * 48271) % 2147483647;
    return seed / 2147483647;
  };
  for (let dispatches = 0; dispatches < 400; ) {
    const batch = policies * 2 ** shiftWithin(Math.max(2 ** 16, 2 * sizer.leastBatch, sizer.size) / policies);
    for (let left = batch; left > 0; dispatches++) {
      const items = Math.min(left, sizer.size);
      const slowing = 0.95 + 0.1 * uniform() + (uniform() < 0.02 ? 0.3 : 0);
      const milliseconds = 1 + 2 * uniform() + replicationMs * Math.ceil(items / lanes) * slowing;
      sizer.record(items, milliseconds);
      left -= items;
      busy += (items * replicationMs) / lanes;
      elapsed += milliseconds;
      longest = Math.max(longest, milliseconds);
    }
  }
  return { use: busy / elapsed, longest };
}

test.each([1, 3, 10, 20, 49, 60, 74, 80, 150, 400])(
  'replications of %i ms keep 80% of the lanes busy, far from the watchdog',
  (each) => {
    for (const lanes of [2560, 10_752, 16_384]) {
      for (const policies of [1, 3, 144]) {
        const { use, longest } = simulate(lanes, each, policies);
        expect(use, `${lanes} lanes, ${policies} policies`).toBeGreaterThan(0.8);
        expect(longest).toBeLessThan(1200);
      }
    }
  },
);
