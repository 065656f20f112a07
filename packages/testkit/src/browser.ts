import { chromium } from 'playwright-core';
import { available } from './available.ts';
import { onPath } from './on-path.ts';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'chrome'];
const OFFLINE = [
  '--disable-quic',
  '--no-first-run',
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
];
const SOFTWARE_WEBGPU = ['--enable-unsafe-webgpu', '--use-webgpu-adapter=swiftshader'];

const executablePath = process.env.CHROMIUM ?? onPath(NAMES);

export function hasBrowser() {
  return available(executablePath ? undefined : 'Install Chromium, or set CHROMIUM to its path.');
}

export function launchBrowser({ webgpu = false } = {}) {
  // Other tests point these at a Vulkan driver for Node, which must not displace the browser's own.
  const { VK_ICD_FILENAMES: _driver, LD_LIBRARY_PATH: _libraries, ...env } = process.env;
  return chromium.launch({
    executablePath,
    env,
    args: [...OFFLINE, ...(webgpu ? SOFTWARE_WEBGPU : ['--disable-gpu'])],
  });
}

/** Opens a page, and notes every error in it and every address that it asks for. */
export async function openPage(browser, url, options = {}) {
  const page = await browser.newPage(options);
  const [errors, requests] = [[], []];
  page.on('pageerror', (error) => errors.push(error.message));
  page.on('console', (message) => message.type() === 'error' && errors.push(message.text()));
  page.on('request', (request) => requests.push(request.url()));
  await page.goto(url);
  return { page, errors, requests };
}

export function scrollsSideways(page) {
  return page.evaluate(() => document.documentElement.scrollWidth > innerWidth);
}
