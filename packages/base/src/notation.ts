import { formatDoubted, formatRounded, formatSignificant, supportedDecimals } from './numbers.ts';

/** `number` is 1,250,700, `compact` is 1.25M, and `percent` is 29% for 0.29. */
export type NumberFormat = 'number' | 'compact' | 'percent';

interface Estimate {
  /** A stored result holds null for one that was not finite. */
  readonly mean: number | null;
  readonly halfWidth: number | null;
}

type Doubt = { readonly kind: string } | undefined;

/** Whoever asks for more digits than this wants the very value, such as a bound. */
const EXACT = 10;
const MULTIPLES = ['', 'k', 'M', 'bn', 'tn'];
/** Such as £ or US$, which stand before the number. */
const CURRENCY = /^[A-Z]{0,3}\p{Sc}$/u;

function grouped(text: string): string {
  return text.replace(/^-?\d{4,}(?=(\.\d*)?\??$)/, (whole) => whole.replace(/\B(?=(\d{3})+$)/g, ','));
}

/** The power of 1,000 in which a number is written. */
function multipleOf(value: number): number {
  const power = Math.floor(Math.log10(Math.abs(value)) / 3);
  return power > 0 && power < MULTIPLES.length ? power : 0;
}

/** Three significant digits, or as many more as keep the rounding within `reach`. Past five, it is written in full. */
function compacted(text: string, reach: number = Infinity): string {
  const [, whole, mark] = /^(-?\d{4,}(?:\.\d*)?)(\??)$/.exec(text) ?? [];
  const value = Number(whole);
  const digits = [3, 4, 5].find((count) => Math.abs(Number(value.toPrecision(count)) - value) <= reach / 2);
  const power = digits === undefined ? 0 : multipleOf(Number(value.toPrecision(digits)));
  if (digits === undefined || power === 0) return grouped(text);
  return `${formatSignificant(value / 1000 ** power, digits)}${MULTIPLES[power]}${mark}`;
}

/** How the numbers of one quantity are written for people. */
export class Notation {
  /** What a heading or a sentence must add, since the numbers do not show it. */
  readonly unit: string | undefined;
  readonly #format: NumberFormat | 'points';
  readonly #prefix: string;
  readonly #scale: number;

  constructor({ unit, format = 'number' }: { unit?: string; format?: NumberFormat | 'points' } = {}) {
    this.#format = format;
    this.#prefix = unit !== undefined && CURRENCY.test(unit) ? unit : '';
    this.#scale = format === 'percent' || format === 'points' ? 100 : 1;
    this.unit = this.#prefix ? undefined : unit;
  }

  /** Two percentages differ by points. */
  get ofDifferences(): Notation {
    return this.#format === 'percent' ? new Notation({ unit: 'points', format: 'points' }) : this;
  }

  /** With at most so many significant digits. The compact format keeps three, unless the value is wanted exactly. */
  value(value: number | null, digits: number): string {
    const text = formatSignificant(value === null ? null : value * this.#scale, digits);
    return this.#written(text, digits > EXACT ? 0 : undefined);
  }

  /** To the digits that an error of `reach` supports, or else to five. */
  rounded(value: number | null, reach: number | null): string {
    if (value === null || !(reach && reach > 0 && Number.isFinite(reach))) return this.value(value, 5);
    return this.#written(formatRounded(value * this.#scale, supportedDecimals(reach * this.#scale)), reach);
  }

  /** A mean and its half-width, as `formatDoubted` gives them. */
  parts({ mean, halfWidth }: Estimate, warning?: Doubt): [string, string] {
    const scaled = {
      mean: (mean ?? Number.NaN) * this.#scale,
      halfWidth: halfWidth && halfWidth * this.#scale,
    };
    const [centre, reach] = formatDoubted(scaled, warning);
    return [this.#written(centre, halfWidth ?? undefined), reach === '0' ? reach : this.#written(reach)];
  }

  /** For a sentence, with the unit: `4.2 ± 0.1 minutes`. An exact value stands alone. */
  phrase(estimate: Estimate, warning?: Doubt): string {
    const parts = this.parts(estimate, warning).filter((part, at) => part && (at === 0 || part !== '0'));
    return this.withUnit(parts.join(' ± '));
  }

  withUnit(text: string): string {
    return this.unit ? `${text} ${this.unit}` : text;
  }

  /** The labels of an axis: exact, alike, and as short as that allows. */
  ticks(values: readonly number[]): string[] {
    const exact = values.map((value) => Number((value * this.#scale).toPrecision(12)));
    const largest = Math.max(...exact.map(Math.abs));
    const power = largest >= 1e4 ? multipleOf(largest) : 0;
    const short = exact.map((value) => Number((value / 1000 ** power).toPrecision(12)));
    const isShort = short.every((value) => Number(value.toFixed(2)) === value);
    return exact.map((value, at) => {
      const isExtreme = value !== 0 && (largest >= 1e15 || largest < 1e-5);
      const text = isExtreme
        ? value.toExponential().replace('e+', 'e')
        : isShort && value !== 0
          ? short[at] + MULTIPLES[power]
          : String(value);
      return this.#signed(grouped(text)).replace(/^-/, '−');
    });
  }

  #written(text: string, reach?: number): string {
    return this.#signed(this.#format === 'compact' ? compacted(text, reach) : grouped(text));
  }

  #signed(text: string): string {
    const [, sign, number, mark] = /^(-?)(\d.*?)(\??)$/.exec(text) ?? [];
    if (number === undefined) return text;
    return `${sign}${this.#prefix}${number}${this.#format === 'percent' ? '%' : ''}${mark}`;
  }
}
