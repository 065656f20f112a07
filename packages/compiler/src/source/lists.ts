// The lists of outside names that functions carry: a model's `uses`, and those of `withUses` and `portable`.

import { LINKAGE, type Linkage, type Uses } from '@samedice/rng/portable';
import type * as ES from 'estree';
import { type AnyFunction, parseFunction, pathOf } from './parse-function.ts';
import { isRecord } from './plain-data.ts';

/** What the outside names of a function mean. */
export interface Environment {
  readonly names: Pick<ReadonlyMap<string, unknown>, 'has' | 'get'>;
  /** Absent for the user's own code. */
  readonly library?: Linkage['library'];
}

/** Stands for a module of which `uses` lists some members, as when a bundler turns `helper` into `lib.helper`. */
export class PartialModule {
  readonly members: Map<string, unknown> = new Map();
}

function propertiesListedBy(uses: Uses): (ES.Property | ES.SpreadElement)[] {
  const body = parseFunction(uses)?.root.body;
  const last = body?.type === 'BlockStatement' ? body.body.at(-1) : undefined;
  const result = last?.type === 'ReturnStatement' ? last.argument : body;
  return result?.type === 'ObjectExpression' ? result.properties : [];
}

/** How vitest, esbuild and tsc name a module when they turn `helper` into `module.helper`. */
export const MODULE_ALIAS: RegExp = /^__vi|^import_|^exports$|_\d+$/;

/**
 * The names that a `uses` thunk lists. Its source gives them as the bundler left them, and calling it gives
 * the values. Each file has its own aliases for modules, so an import is also found under its bare name and
 * under any other alias.
 */
export class ListedNames extends Map<string, unknown> {
  private readonly imports = new PartialModule();

  constructor(uses: Uses) {
    super();
    const values = uses();
    for (const property of propertiesListedBy(uses)) {
      if (property.type !== 'Property' || property.computed) continue;
      const { key } = property;
      const value = values[key.type === 'Identifier' ? key.name : String((key as ES.Literal).value)];
      const path = pathOf(property.value) ?? [];
      addPath(this, path, value);
      if (path.length === 2 && MODULE_ALIAS.test(path[0])) this.imports.members.set(path[1], value);
    }
    const modules = [...this].filter(([name]) => MODULE_ALIAS.test(name)).map(([, module]) => module);
    const holders = [
      this,
      ...modules.flatMap((module) => (module instanceof PartialModule ? [module.members] : [])),
    ];
    for (const [name, value] of this.imports.members) {
      for (const holder of holders) if (!Map.prototype.has.call(holder, name)) holder.set(name, value);
    }
  }

  override has(name: string): boolean {
    return super.has(name) || MODULE_ALIAS.test(name);
  }

  override get(name: string): unknown {
    return super.has(name) || !MODULE_ALIAS.test(name) ? super.get(name) : this.imports;
  }
}

function addPath(names: Map<string, unknown>, [name, ...rest]: readonly string[], value: unknown): void {
  if (name === undefined) return;
  if (rest.length === 0) names.set(name, value);
  else {
    if (!Map.prototype.has.call(names, name)) names.set(name, new PartialModule());
    const holder = names.get(name);
    if (holder instanceof PartialModule) addPath(holder.members, rest, value);
  }
}

/** Finds the environment of each function that a model can reach through `uses`. */
export class Lists {
  private readonly environments = new Map<AnyFunction, Environment>();
  private readonly visited = new Set<unknown>();

  /** Gives `fn`, and each function listed in `uses` that has no list of its own, the names in `uses`. */
  link(fn: AnyFunction, uses: Uses | undefined, library: Linkage['library'] = false): Environment {
    const environment = { names: new ListedNames(uses ?? (() => ({}))), library };
    this.environments.set(fn, environment);
    for (const value of environment.names.values()) this.adopt(value, environment);
    return environment;
  }

  environmentOf(fn: AnyFunction): Environment | undefined {
    const linkage = (fn as { [LINKAGE]?: Linkage })[LINKAGE];
    if (!linkage || this.environments.has(fn)) return this.environments.get(fn);
    return this.link(fn, linkage.uses, linkage.library);
  }

  private adopt(value: unknown, environment: Environment): void {
    if (Object(value) !== value || this.visited.has(value)) return;
    this.visited.add(value);
    if (typeof value === 'function') {
      const fn = value as AnyFunction;
      if (!(LINKAGE in fn || this.environments.has(fn))) this.environments.set(fn, environment);
    } else if (value instanceof PartialModule) {
      for (const member of value.members.values()) this.adopt(member, environment);
    } else if (Array.isArray(value) || isRecord(value)) {
      for (const member of Object.values(value)) this.adopt(member, environment);
    }
  }
}
