import { StreamCreator } from '@samedice/rng';
import { FORMS, INSIDE, OUTSIDE, SHOWS, STARTS, STATEMENTS } from './random-forms.ts';

/** Every program may use these types. A small one has only a few of the others. */
const BASIC_TYPES = ['num', 'bool', 'maybe', 'text', 'pairing'];
const OTHER_TYPES = Object.keys(FORMS).filter((type) => !BASIC_TYPES.includes(type));

/** The types that a form has holes for. */
const typesIn = (form) =>
  Array.from(form.matchAll(/<[+=]*([a-z]+)>/g), ([, type]) => type).filter((type) => type in FORMS);

const HELPERS = OUTSIDE.trim().split(/\n(?=const|class|function)/);

/** The declarations that some code needs. Each may use only those before it. */
function helpersOf(code) {
  return HELPERS.reduceRight((later, helper) => {
    const [, name] = /^\S+ (\w+)/.exec(helper);
    return new RegExp(`\\b${name}\\b`).test(later + code) ? `${helper}\n${later}` : later;
  }, '');
}

/** Fills in the forms of `random-forms.ts`, choosing at random among those of each type. */
class Writer {
  constructor(seed, isLarge) {
    this.random = new StreamCreator({ generator: 'philox4x32', seed }).stream(0);
    this.isLarge = isLarge;
    this.names = 0;
    /** By type: the names that can be read, and those that can also be assigned. */
    this.scope = { names: [], inLoop: false, inFunction: false, inGenerator: false };
    // Each program leaves out most forms, so that the rest meet often (Groce and others, "Swarm testing", 2012).
    const chosen = isLarge ? OTHER_TYPES : [0, 1, 2, 3].map(() => this.pick(OTHER_TYPES));
    const types = new Set([...BASIC_TYPES, ...chosen]);
    const share = isLarge ? 0.15 + 0.5 * this.random.uniform() : 0.8;
    const isKept = (form) => {
      const holes = typesIn(form);
      const isPlain = !isLarge && holes.every((type) => BASIC_TYPES.includes(type));
      return holes.every((type) => types.has(type)) && this.random.bernoulli(isPlain ? 0.25 : share);
    };
    this.omitted = new Set(
      [...Object.values(FORMS).flatMap((forms) => forms.slice(2)), ...STATEMENTS.slice(3)].filter(
        (form) => !isKept(form),
      ),
    );
  }

  pick(list) {
    return list[this.random.integer(0, list.length - 1)];
  }

  within(changes, write) {
    const outer = this.scope;
    this.scope = { ...outer, names: [...outer.names], ...changes };
    const text = write();
    this.scope = outer;
    return text;
  }

  named(type, assignable) {
    const names = this.scope.names.filter((name) => name.type === type && (name.mutable || !assignable));
    return names.length > 0 && this.pick(this.random.bernoulli(0.5) ? names.slice(-2) : names).name;
  }

  expression(type, depth) {
    const name = this.named(type);
    if (name && this.random.bernoulli(depth > 0 ? 0.35 : 0.8)) return name;
    const forms = depth > 0 ? FORMS[type].filter((form) => !this.omitted.has(form)) : FORMS[type].slice(0, 1);
    return `(${this.within({}, () => this.fill(this.pick(forms), depth - 1))})`;
  }

  /**
   * `<type>` is an expression and `<=type>` a variable to assign. `<+type>` declares a name, `<+=type>` one that can be
   * assigned, and `<it>` repeats the latest. `<a|b>` is a choice of words. The rest are lists of statements.
   */
  fill(form, depth) {
    const declared = [];
    let latest = '';
    const text = form.replace(/<([^<>\s]+)>/g, (_, hole) => {
      if (hole.includes('|')) return this.pick(hole.split('|'));
      if (hole === 'it') return latest;
      if (hole[0] === '=') return this.named(hole.slice(1), true);
      if (hole[0] === '+') {
        latest = `x${this.names++}`;
        declared.push({ name: latest, type: hole.replace(/^\+=?/, ''), mutable: hole[1] === '=' });
        return latest;
      }
      // A name is in scope after its declaration, which `<;>` marks the end of.
      if (hole === ';') {
        this.scope.names.push(...declared.splice(0));
        return '';
      }
      const changes = {
        block: {},
        loop: { inLoop: true },
        function: { inLoop: false, inFunction: true, inGenerator: false },
        yielding: { inLoop: false, inFunction: true, inGenerator: true },
      }[hole];
      return changes ? this.within(changes, () => this.statements(depth - 1)) : this.expression(hole, depth);
    });
    this.scope.names.push(...declared);
    return text;
  }

  statement(depth) {
    const { inLoop, inFunction, inGenerator } = this.scope;
    const fits = (form) =>
      !this.omitted.has(form) &&
      (depth > 0 || !/<(block|loop|function)>/.test(form)) &&
      (inLoop || !/^if .* <break\|continue>/.test(form)) &&
      (inFunction || !/^if .* return/.test(form));
    if (inGenerator && this.random.bernoulli(0.4))
      return this.fill(this.pick(['see(yield <num>);', 'yield <num>;', 'see(yield* <sequence>);']), 1);
    const form = this.pick(STATEMENTS.filter(fits));
    const write = () => this.fill(form, Math.max(depth, 1));
    return /^<?(const|let|function)/.test(form) ? write() : this.within({}, write);
  }

  statements(depth) {
    return Array.from({ length: this.random.integer(1, 2 + Math.max(depth, 0)) }, () =>
      this.statement(depth),
    ).join('\n');
  }

  program() {
    const all = Object.entries(STARTS).map(([type, value]) => this.fill(`let <+=${type}> = ${value};`, 0));
    const variables = [...this.scope.names];
    const body = this.isLarge
      ? [this.statements(3), this.fill('for (let k = 0; k < 4; k++) { <loop> }', 3), this.statements(2)]
      : [this.statement(1), this.fill('for (let k = 0; k < 4; k++) { <loop> }', 2)];
    const isUsed = (_, at) => new RegExp(`\\b${variables[at].name}\\b`).test(body.join());
    const starts = all.filter(isUsed);
    const shown = variables.filter(isUsed).map(({ name, type }) => SHOWS[type]?.replaceAll('$', name) ?? '');
    const code = [
      INSIDE,
      ...starts,
      'try {',
      ...body,
      '} catch (error) { see(error.code); }',
      ...shown,
      'return { hash, next: streams.a.uniform() + streams.b.uniform() };',
    ].join('\n');
    const start = 'return ({ params, policy, streams }) => {';
    // Half of the programs have their classes and helpers inside `run`.
    const parts = this.random.bernoulli(0.5) ? [helpersOf(code), start] : [start, helpersOf(code)];
    return [...parts, code, '};'].join('\n');
  }
}

/** The `run` that the source of a random program gives. */
export function runOf(source) {
  return new Function(`'use strict';\n${source}`)();
}

/** A seeded random model that works with objects of every kind, for the same params and policies as `randomProgram`. */
export function randomObjects(seed, { isLarge = false } = {}) {
  const source = new Writer(seed, isLarge).program();
  return { source, run: runOf(source) };
}
