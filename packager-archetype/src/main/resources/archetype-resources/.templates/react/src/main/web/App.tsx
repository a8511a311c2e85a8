import { useState } from "react";
import { describeClicks } from "./clicks";
import logo from "./logo.svg";

export function App({ title }: { title: string }) {
  const [clicks, setClicks] = useState(0);
  return (
    <main>
      <img src={logo} alt="" width="88" height="88" />
      <h1>{title}</h1>
      <p>
        Run <code>mvn packager:serve</code>, edit <code>src/main/web/App.tsx</code> and save.
      </p>
      <button type="button" onClick={() => setClicks(clicks + 1)}>
        {describeClicks(clicks)}
      </button>
    </main>
  );
}
