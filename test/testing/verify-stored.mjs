// Verifies stored results in one process. Arguments: the results' files and their models' files, in turn.
import { loadModel, loadResult, verify } from 'samedice/node';

const files = process.argv.slice(2);
const verdicts = [];
for (let at = 0; at < files.length; at += 2)
  verdicts.push(await verify(await loadResult(files[at]), await loadModel(files[at + 1]), { onNotice() {} }));
console.log(JSON.stringify(verdicts));
