import js from "@eslint/js";
import ts from "typescript-eslint";

export default ts.config({ ignores: ["target"] }, js.configs.recommended, ts.configs.recommended, {
  // The compiler puts these above a module, whose code calls them.
  files: ["src/main/typescript/interop/*.ts"],
  rules: { "@typescript-eslint/no-unused-vars": ["error", { varsIgnorePattern: "^__" }] },
});
