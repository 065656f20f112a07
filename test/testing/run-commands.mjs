// Runs the built command once for each list of arguments, all in this process, and writes what came of each to a file.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';

const [bin, lists, file] = process.argv.slice(2);
const outcomes = [];
for (const name of ['stdout', 'stderr']) {
  process[name].setMaxListeners(0).write = (text, ...rest) => {
    outcomes.at(-1)[name] += text;
    process.nextTick(rest.find((done) => typeof done === 'function') ?? (() => {}));
    return true;
  };
}
process.setMaxListeners(0).on('exit', () => writeFileSync(file, JSON.stringify(outcomes)));
for (const [at, args] of JSON.parse(lists).entries()) {
  outcomes.push({ status: null, stdout: '', stderr: '' });
  process.argv = [process.execPath, bin, ...args];
  // The command runs when its module is evaluated, and a query makes that a new module.
  await import(`${pathToFileURL(bin)}${at > 0 ? `?${at}` : ''}`);
  await once(process, 'beforeExit');
  outcomes[at].status = process.exitCode ?? 0;
  process.exitCode = 0;
}
