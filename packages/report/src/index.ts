export { commandFor } from './command-line.ts';
export { type Elements, elementsOf } from './elements.ts';
export { warningNotes } from './frame.ts';
export { otherWarnings, outcomeSections, reportPage, sideBySide } from './page.ts';
export { comparisonSection } from './sections/comparison.ts';
export { gainPanel } from './sections/differences.ts';
export { studyOf } from './study.ts';
export { STYLE } from './style.ts';
