import { defineModel, z } from 'samedice';

export default defineModel({
  name: 'series',
  params: z.object({ top: z.number().default(1) }),
  streams: ['noise'],
  run({ params, streams }) {
    const noise = params.top * streams.noise.uniform();
    return { level: Array.from({ length: 12 }, (_, step) => Math.min(step, 3) + noise) };
  },
});
