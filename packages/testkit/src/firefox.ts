// No driver such as Puppeteer is used. From its first WebDriver command on, Firefox 153 watches every worker, and then
// `new Worker` inside a worker sometimes never returns. So a script is added to the page, and posts its answer back.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { available } from './available.ts';
import { onPath } from './on-path.ts';

const ANSWER = '/answer';
const PATIENCE_MS = 150_000;

const executablePath = process.env.FIREFOX ?? onPath(['firefox-esr', 'firefox']);

export function hasFirefox() {
  return available(executablePath ? undefined : 'Install Firefox, or set FIREFOX to its path.');
}

/** Modules run in order, so this follows the page's own. */
const scriptFor = (task, argument) => `<script type="module">
  const answer = await (${task})(${JSON.stringify(argument)}).then(
    (value) => ({ value }),
    (error) => ({ error: String(error) }),
  );
  await fetch('${ANSWER}', { method: 'POST', body: JSON.stringify(answer) });
</script>`;

/** Serves the site at `origin` with `script` in its first page, and emits that script's answer. */
function relay(origin, script) {
  const server = createServer(async (request, response) => {
    try {
      // A whole address comes from Firefox itself, which has this server as its proxy.
      if (!request.url.startsWith('/')) response.writeHead(403);
      else if (request.url === ANSWER) server.emit('answer', await json(request));
      else {
        const reply = await fetch(origin + request.url);
        response.writeHead(reply.status, { 'content-type': reply.headers.get('content-type') ?? '' });
        response.write(Buffer.from(await reply.arrayBuffer()));
        if (request.url === '/') response.write(script);
      }
    } catch (error) {
      server.emit('answer', { error: `${request.url} could not be served: ${error}` });
    }
    response.end();
  });
  return server.listen(0, '127.0.0.1');
}

/** The proxy, which loopback bypasses, keeps Firefox's own traffic off the network. */
function makeProfile(port) {
  const folder = mkdtempSync(join(tmpdir(), 'samedice-firefox-'));
  const preferences = {
    'network.proxy.type': 1,
    'network.proxy.http': '127.0.0.1',
    'network.proxy.http_port': port,
    'network.proxy.ssl': '127.0.0.1',
    'network.proxy.ssl_port': port,
    'network.proxy.allow_bypass': false,
    'network.proxy.failover_direct': false,
  };
  const lines = Object.entries(preferences).map((pair) => `user_pref(${JSON.stringify(pair).slice(1, -1)});`);
  writeFileSync(join(folder, 'user.js'), lines.join('\n'));
  return folder;
}

/** Gives what the async `task(argument)` gives in a site's first page. It is sent as text, so it sees no outer names. */
export async function inFirefox(site, task, argument) {
  const server = relay(new URL(site).origin, scriptFor(task, argument));
  await once(server, 'listening');
  const { port } = server.address();
  const profile = makeProfile(port);
  const flags = ['--headless', '--no-remote', '--profile', profile, `http://127.0.0.1:${port}/`];
  const firefox = spawn(executablePath, flags, { stdio: 'ignore', timeout: PATIENCE_MS });
  const ended = once(firefox, 'exit').then(
    ([code, signal]) =>
      firefox.killed ? `No answer came in ${PATIENCE_MS / 1000} s.` : `It ended with ${signal ?? code}.`,
    String,
  );
  try {
    const [{ value, error }] = await Promise.race([
      once(server, 'answer'),
      ended.then((error) => [{ error }]),
    ]);
    if (error) throw new Error(`Firefox: ${error}`);
    return value;
  } finally {
    firefox.kill('SIGKILL');
    await ended;
    server.close().closeAllConnections();
    rmSync(profile, { recursive: true, force: true, maxRetries: 10 });
  }
}
