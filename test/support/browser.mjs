import { chromium } from 'playwright-core';
import { findProgram } from './programs.mjs';

/** Headless Chromium from PATH, which calls no host by itself. */
export const startBrowser = () =>
  chromium.launch({
    executablePath: findProgram('chromium', 'chromium-browser', 'google-chrome'),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
