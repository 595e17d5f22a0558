import js from "@eslint/js";
import globals from "globals";

export default [
	js.configs.recommended,
	{
		languageOptions: { globals: globals.browser },
		linterOptions: { reportUnusedDisableDirectives: "error" },
		rules: {
			eqeqeq: "error",
			"max-len": ["error", { code: 100, tabWidth: 4 }],
			"no-eval": "error",
			"no-var": "error",
			"prefer-const": "error",
			// Names, output and source code are the user's text, and must never become markup.
			"no-restricted-properties": [
				"error",
				{ property: "innerHTML" },
				{ property: "outerHTML" },
				{ property: "insertAdjacentHTML" },
			],
		},
	},
	{
		files: ["test/**", "build/**", "**/record*.js"],
		languageOptions: { globals: globals.node },
	},
];
