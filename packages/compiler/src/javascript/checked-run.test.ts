import { expect, it } from 'vitest';
import { agrees } from '../testing/expect-agreement.ts';
import { harness } from '../testing/harness.ts';

const STATES = { idle: { next: () => STATES.busy }, busy: { next: () => STATES.idle } };
const fee = (amount) => amount * (fee.rate ?? 1);
fee.rate = 3;

agrees(
  'listed records and functions may name themselves',
  () => {
    let state = STATES.idle;
    let busy = 0;
    for (let step = 0; step < 10; step++) {
      state = state.next();
      if (state === STATES.busy) busy++;
    }
    return { busy, fee: fee(2) };
  },
  { uses: () => ({ STATES, fee }) },
);

it('a helper is checked however it is reached', () => {
  const at = (list, index) => list[index];
  const tools = { at, second: (list) => tools.at(list, 1) };
  const options = { uses: () => ({ tools }), params: { at } };
  for (const run of [() => ({ x: tools.second([1]) + 1 }), ({ params }) => ({ x: params.at([1], 1) + 1 })]) {
    expect(() => harness(run, options).checked(0, 0)).toThrow('index 1 is out of range');
  }
});

it('listed data is read once, as it is for a kernel', () => {
  const data = { rate: 1, weights: Float64Array.of(2) };
  const model = harness(() => ({ x: data.rate * data.weights[0] }), { uses: () => ({ data }) });
  data.rate = data.weights[0] = 5;
  expect([model.checked(0, 0), model.kernel(0, 0)]).toEqual([[2], [2]]);
});
