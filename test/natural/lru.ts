import { defineModel, z } from 'samedice';

export default defineModel({
  name: 'lru',
  params: z.object({ keys: z.int().default(100), requests: z.int().default(1000), skew: z.number().default(0.9), ttl: z.int().default(300) }),
  policy: z.object({ capacity: z.int().default(20) }),
  streams: ['requests'],
  maximize: 'hitRate',
  run({ params, policy, streams }) {
    const popularity = Array.from({ length: params.keys }, (_, rank) => 1 / (rank + 1) ** params.skew);
    const cache = new Map<number, number>(); // key -> time loaded; insertion order is recency
    const everSeen = new Set<number>();
    let hits = 0;
    for (let now = 0; now < params.requests; now++) {
      const key = streams.requests.choice(popularity);
      everSeen.add(key);
      const loadedAt = cache.get(key);
      cache.delete(key);
      if (loadedAt !== undefined && now - loadedAt < params.ttl) {
        hits++;
        cache.set(key, loadedAt);
        continue;
      }
      if (cache.size >= policy.capacity) cache.delete(cache.keys().next().value!);
      cache.set(key, now);
    }
    return { hitRate: hits / params.requests, coldMisses: everSeen.size };
  },
});
