export { identityWithModule, linkedIdentity, modelIdentity, planIdentity } from '../identity/identity.ts';
export { type Probe, passesProbes, takeProbes } from '../identity/probes.ts';
