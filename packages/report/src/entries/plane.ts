export { axisOver, type Fields, fieldsOf, levelsOf, membersOfPlane, withParts } from '../plane.ts';
