// Lets a test import the assert that the test runner provides.
export = (globalThis as { assert?: unknown }).assert;
