import { useEffect, useState } from "react";
import { useParams } from "react-router";
import { settings } from "./settings";

async function fetchGreeting(name: string): Promise<string> {
  const response = await fetch(`${settings.basePath}api/greetings/${encodeURIComponent(name)}`);
  if (!response.ok) throw Error(`The server answered ${response.status}.`);
  return ((await response.json()) as { text: string }).text;
}

export function Greeting() {
  const { name = "world" } = useParams();
  const [text, setText] = useState("…");

  useEffect(() => {
    let isCurrent = true;
    void fetchGreeting(name)
      .catch((error: Error) => error.message)
      .then((answer) => isCurrent && setText(answer));
    return () => void (isCurrent = false);
  }, [name]);

  return <h1>{text}</h1>;
}
