import { NavLink, Route, Routes } from "react-router";
import { Counter } from "./Counter";
import { Greeting } from "./Greeting";
import { settings } from "./settings";

export function App() {
  return (
    <main>
      <Routes>
        <Route index element={<Greeting />} />
        <Route path="hello/:name" element={<Greeting />} />
      </Routes>
      <nav>
        <NavLink to="/">Home</NavLink>
        <NavLink to="/hello/Maven">Greet Maven</NavLink>
      </nav>
      <Counter />
      <footer>Stage: {settings.stage}</footer>
    </main>
  );
}
