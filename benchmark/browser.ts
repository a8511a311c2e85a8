// What we use of Playwright, which is among the peers.
import { createRequire } from "node:module";
import type { Bench } from "./bench";
import { LOOPBACK_ONLY } from "./page";

export const PATIENCE = { timeout: 90_000 };

export interface Page {
  goto(url: string, options: object): Promise<unknown>;
  fill(selector: string, text: string, options: object): Promise<void>;
  inputValue(selector: string): Promise<string>;
  waitForFunction(code: string, argument: undefined, options: object): Promise<unknown>;
  evaluate<T>(run: (argument: T) => unknown, argument: T): Promise<unknown>;
  context(): {
    newCDPSession(page: Page): Promise<{ send(name: string, values?: object): Promise<unknown> }>;
  };
  close(): Promise<void>;
}

export interface Browser {
  /** Each has a cache of its own. */
  newPage(): Promise<Page>;
  close(): Promise<void>;
}

export async function withBrowser<T>(
  bench: Bench,
  use: (browser: Browser) => Promise<T>,
): Promise<T> {
  const { chromium } = createRequire(bench.peer("package.json"))("playwright-core") as {
    chromium: { launch(options: object): Promise<Browser> };
  };
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [LOOPBACK_ONLY],
  });
  try {
    return await use(browser);
  } finally {
    await browser.close();
  }
}
