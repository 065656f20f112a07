// The tests start Node hundreds of times. In each, Node 20 spends up to half of the CPU time on optimising code that is about
// to end. This has it optimise more cheaply and, in the command, about 30 times as late. No result changes.
const { setFlagsFromString } = require('node:v8');
const script = process.argv[1] ?? '';
if (process.versions.node.startsWith('20.') && require('node:worker_threads').isMainThread) {
  setFlagsFromString('--no-turbo-inlining');
  if (/[/](bin\.js|samedice)$/.test(script)) setFlagsFromString('--interrupt-budget=2000000');
}
