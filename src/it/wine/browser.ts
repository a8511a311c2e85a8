// Linux's Chromium, and what we use of Playwright.
import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { LOOPBACK_ONLY } from "../../../benchmark/page";
import { SUITE } from "./files";

export interface Page {
  on(event: "pageerror", listener: (error: Error) => void): void;
  goto(url: string): Promise<unknown>;
  click(selector: string): Promise<void>;
  fill(selector: string, text: string): Promise<void>;
  waitForFunction(code: string, argument: undefined, options: object): Promise<unknown>;
  innerText(selector: string): Promise<string>;
  screenshot(options: { path: string }): Promise<unknown>;
}

interface Browser {
  newPage(options: object): Promise<Page>;
  close(): Promise<void>;
}

/** Opens a page, which must not throw, and leaves a picture of how it was at the end. */
export async function withPage(
  url: string,
  screenshot: string,
  use: (page: Page) => Promise<void>,
): Promise<void> {
  const { chromium } = createRequire(path.join(SUITE, "package.json"))("playwright-core") as {
    chromium: { launch(options: object): Promise<Browser> };
  };
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: [LOOPBACK_ONLY],
  });
  try {
    const page = await browser.newPage({ viewport: { width: 480, height: 340 } });
    const errors: string[] = [];
    page.on("pageerror", (error) => errors.push(error.message));
    await page.goto(url);
    await use(page).finally(() => page.screenshot({ path: screenshot }));
    assert.deepEqual(errors, []);
  } finally {
    await browser.close();
  }
}

/** Waits until an expression is true in the page. */
export async function holds(page: Page, expression: string): Promise<void> {
  await page.waitForFunction(expression, undefined, { timeout: 120_000 }).catch(async () => {
    assert.fail(`Never true: ${expression}\nThe page shows: ${await page.innerText("body")}`);
  });
}

export function shows(page: Page, text: string): Promise<void> {
  return holds(page, `document.body.innerText.includes(${JSON.stringify(text)})`);
}

export function hasStyle(page: Page, selector: string, name: string, value: string): Promise<void> {
  const element = `document.querySelector("${selector}")`;
  return holds(page, `${element} && getComputedStyle(${element}).${name} == "${value}"`);
}
