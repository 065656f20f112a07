export { CLOCKS, DATE_ORDERS, TIME_UNITS, type TimeOptions } from '../read/times.ts';
