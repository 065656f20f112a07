// Axes of numbers, whose labels are written as people write them and never touch.

import type { ScaleOptions } from '@observablehq/plot';
import type { Notation } from '@samedice/base';
import { type OutputAxis, positionText } from '@samedice/sim';
import { ticks } from 'd3-array';
import { FONT_SIZE } from '../style.ts';
import { PLAIN, shown } from '../words.ts';

/** The width of a character, in the widest of the usual fonts. */
export const CHARACTER: number = 0.62 * FONT_SIZE;
export const LINE: number = 1.2 * FONT_SIZE;

export interface ChartAxis extends ScaleOptions {
  /** With this, the ticks are chosen to fit. */
  readonly write?: (values: readonly number[]) => string[];
  /** Gives about `count` ticks. */
  readonly choose?: (low: number, high: number, count: number) => number[];
}

const HOURS = [0.25, 0.5, 1, 2, 3, 4, 6, 12, 24];

export function wholeTicks(low: number, high: number, count: number): number[] {
  return ticks(low, high, count).filter(Number.isInteger);
}

function hourTicks(low: number, high: number, count: number): number[] {
  const step = HOURS.find((hours) => (high - low) / hours <= count);
  if (step === undefined) return wholeTicks(low / 24, high / 24, count).map((day) => 24 * day);
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, at) => (first + at) * step);
}

export function numberAxis(label: string | null, notation: Notation = PLAIN, more?: ChartAxis): ChartAxis {
  return { type: 'linear', label, grid: true, inset: 6, write: (values) => notation.ticks(values), ...more };
}

/** The axis along which the elements of an array lie. */
export function elementAxis(axis: OutputAxis): ChartAxis {
  const {
    label = axis.format === 'clock' ? 'Time' : 'position in the array',
    unit,
    start = 0,
    step = 1,
  } = axis;
  return {
    type: 'linear',
    label: shown(unit ? `${label} (${unit})` : label),
    inset: 4,
    write: (values) => values.map((value) => positionText(axis, value)),
    choose: axis.format === 'clock' ? hourTicks : [start, step].every(Number.isInteger) ? wholeTicks : ticks,
  };
}

export function widthOf(labels: readonly string[]): number {
  return CHARACTER * Math.max(0, ...labels.map(({ length }) => length));
}

/** The most ticks that fit along `length`. The labels of an upright axis need only their height. */
export function fitted(
  { write, choose = ticks, ...scale }: ChartAxis,
  domain: readonly number[],
  length: number,
  isUpright: boolean,
): { scale: ScaleOptions; labels: string[] } {
  const [low, high] = [Math.min(...domain), Math.max(...domain)];
  const tries = (isUpright ? [5, 4, 3, 2, 1] : [8, 6, 5, 4, 3, 2, 1]).map((count) => {
    const values = low < high ? choose(low, high, count) : [low].filter(Number.isFinite);
    return { values, labels: write?.(values) ?? [] };
  });
  const { values, labels } = tries.find(
    ({ values, labels }) =>
      values.length < 2 ||
      (length * (values[1] - values[0])) / (high - low) >= (isUpright ? 2 * LINE : widthOf(labels) + 12),
  ) ?? { values: [low], labels: write?.([low]) ?? [] };
  const tickFormat = (value: number): string => labels[values.indexOf(value)];
  return { scale: { ...scale, ticks: values, tickFormat }, labels };
}
