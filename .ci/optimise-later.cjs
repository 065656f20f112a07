// The tests start the command hundreds of times. In each, Node 20 spends up to half of the CPU time on optimising code that
// is about to end. This makes it wait about 30 times as long first, which would slow a longer process. No result changes.
const isCommand = /[/](bin\.js|samedice)$/.test(process.argv[1] ?? '');
if (isCommand && process.versions.node.startsWith('20.') && require('node:worker_threads').isMainThread)
  require('node:v8').setFlagsFromString('--interrupt-budget=2000000');
