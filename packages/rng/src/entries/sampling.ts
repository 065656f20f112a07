export { COUNTER_WORDS, createDesign } from '../sampling/design.ts';
export { ModelSource, modelSource, type Sampler } from '../sampling/model-source.ts';
export { itemWord, keyedWord, keyWord, sobolWord, subkeyWord } from '../sampling/words.ts';
export { Partition } from '../streams/partition.ts';
export { Stream } from '../streams/stream.ts';
