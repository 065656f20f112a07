export { available } from './available.ts';
export { THOROUGH } from './thorough.ts';
