import css from "@eslint/css";
import js from "@eslint/js";
import globals from "globals";

export default [
  { ...js.configs.recommended, files: ["**/*.js"], languageOptions: { sourceType: "module", globals: globals.browser } },
  {
    ...css.configs.recommended,
    files: ["**/*.css"],
    language: "css/css",
    // The newer properties that the page uses are cosmetic, and an old browser ignores them.
    rules: {
      ...css.configs.recommended.rules,
      "css/use-baseline": "off",
      // The colours are declared in one file, and used in all.
      "css/no-invalid-properties": ["error", { allowUnknownVariables: true }],
    },
  },
];
