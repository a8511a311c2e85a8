import "@testing-library/jest-dom/vitest";
import { render, screen } from "@testing-library/react";
import { MemoryRouter } from "react-router";
import { expect, test, vi } from "vitest";
import { App } from "./App";

test("shows the server's greeting for the name in the address", async () => {
  const fetch = vi.spyOn(window, "fetch").mockResolvedValue(Response.json({ text: "Hello, Maven!" }));
  render(
    <MemoryRouter initialEntries={["/hello/Maven"]}>
      <App />
    </MemoryRouter>,
  );
  expect(await screen.findByText("Hello, Maven!")).toBeVisible();
  expect(fetch).toHaveBeenCalledWith("/api/greetings/Maven");
});
