export {
  hasBrowser,
  hasFirefox,
  launchBrowser,
  launchFirefox,
  openPage,
  scrollsSideways,
} from '../browser.ts';
