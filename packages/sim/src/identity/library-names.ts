import { environment, eventCalendar, fifoQueue, Interrupt, tally, timeAverage } from '@samedice/events';
import { dist, math } from '@samedice/rng';
import { family, mount } from '../model/streams.ts';

/** What a model may list from the library. It is hashed by these names, so that an upgrade changes no identity. */
export const LIBRARY_NAMES: ReadonlyMap<unknown, string> = new Map([
  ...Object.entries({
    math,
    eventCalendar,
    fifoQueue,
    tally,
    timeAverage,
    family,
    mount,
    environment,
    Interrupt,
    dist,
  }).map(([name, value]): [unknown, string] => [value, name]),
  ...Object.entries(math).map(([name, value]): [unknown, string] => [value, `math.${name}`]),
  ...Object.entries(dist).map(([name, value]): [unknown, string] => [value, `dist.${name}`]),
]);
