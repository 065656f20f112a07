export { hasBrowser, launchBrowser, openPage, scrollsSideways } from '../browser.ts';
export { hasFirefox, inFirefox } from '../firefox.ts';
