import { lazy, useEffect, useState } from "react";
import styles from "./App.module.css";
import logo from "./logo.svg?no-inline";

const Prices = lazy(() => import("./lazy parts/Prices"));
const labels = import.meta.glob<string>("./labels/*.ts", { eager: true, import: "default" });

export function App() {
  const [count, setCount] = useState(0);
  const [answer, setAnswer] = useState("");
  useEffect(() => {
    const worker = new Worker(new URL("./worker.ts", import.meta.url));
    worker.onmessage = (event) => setAnswer(event.data);
    return () => worker.terminate();
  }, []);
  return (
    <>
      <img src={logo} alt="" />
      <h1 className="text-3xl">{import.meta.env.VITE_TITLE}</h1>
      <button className={styles.button} onClick={() => setCount(count + 1)}>
        Ordered {count}
      </button>
      <p>{Object.entries(labels).flat().join(" is ")}</p>
      <p>{answer}</p>
      <Prices />
    </>
  );
}
