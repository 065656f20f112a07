import { InputError, installation } from '@samedice/base';
import type { Identify } from '@samedice/io/identity';
import { loadedFrom } from '@samedice/io/sources';
import type { Model } from '@samedice/sim';
import type { Backend, Plan } from '@samedice/sim/backend';
import { modelIdentity } from '@samedice/sim/identity';

export const REDIS_VARIABLE = 'SAMEDICE_REDIS';

export interface ClusterRequest {
  readonly redis?: string;
  readonly wait?: number;
  readonly identify?: Identify;
}

interface ClusterModule {
  clusterBackend(options: {
    url: string;
    waitSeconds?: number;
    version: string;
    identity: Identify;
  }): Backend;
}

export function redisUrl(given: string | undefined): string {
  const url = given ?? globalThis.process?.env?.[REDIS_VARIABLE];
  if (url) return url;
  throw new InputError(`A cluster needs Redis. Give --redis redis://host:6379, or set ${REDIS_VARIABLE}.`);
}

/** BullMQ and its Redis client are optional packages, which nothing else loads. */
export async function loadCluster<Module>(): Promise<Module> {
  if (!globalThis.process?.getBuiltinModule)
    throw new InputError('A cluster needs Node. Choose another back end.');
  return import(/* @vite-ignore */ /* webpackIgnore: true */ installation().locate('cluster')).catch(
    (cause) => {
      if (!cause.code?.endsWith('MODULE_NOT_FOUND')) throw cause;
      throw new InputError(
        'A cluster needs two packages that are not installed. Run: npm install bullmq ioredis',
        { cause },
      );
    },
  );
}

export async function loadClusterBackend(
  model: Model,
  { redis, wait, identify }: ClusterRequest,
): Promise<Backend> {
  const url = redisUrl(redis);
  const { clusterBackend } = await loadCluster<ClusterModule>();
  async function identity(plan: Plan): Promise<string> {
    // A worker has no plan yet, so what only the compiler finds is compared with the experiment.
    if (plan.compiled) return modelIdentity(model);
    if (identify && loadedFrom(model)) return identify(plan);
    throw new InputError(
      `Model "${model.name}" is not compiled, so only its file can show that a worker has the same code. ` +
        "Get it with loadModel(path) from 'samedice/node'.",
    );
  }
  return clusterBackend({ url, waitSeconds: wait, version: installation().version, identity });
}
