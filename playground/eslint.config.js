import js from '@eslint/js';
import typescript from 'typescript-eslint';

export default [
  // Emscripten's libraries are not modules.
  { ignores: ['engine/', 'eslint.config.js'] },
  js.configs.recommended,
  ...typescript.configs.recommendedTypeChecked,
  {
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/no-floating-promises': [
        'error',
        { allowForKnownSafeCalls: [{ from: 'package', package: 'node:test', name: ['test'] }] },
      ],
    },
  },
];
