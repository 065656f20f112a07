/** With SAMEDICE_TESTS=all, the tests also take the sizes and combinations for which CI has no time. */
export const THOROUGH: boolean = process.env.SAMEDICE_TESTS === 'all';
