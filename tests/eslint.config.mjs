// For scripts/lint.sh, which runs it from the root. A .js file runs in a browser, and a .mjs file under Node.js.
import js from '@eslint/js';
import globals from 'globals';

const notInOneScript = 'The build joins the modules into one script, which only plain named imports and exports survive.';

export default [
  { ignores: ['build*/', 'out/', '**/node_modules/'] },
  js.configs.recommended,
  { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } },
  { files: ['**/*.js'], languageOptions: { globals: globals.browser } },
  { files: ['**/*.mjs'], languageOptions: { globals: globals.node } },
  // These hand functions to a browser.
  { files: ['tests/preview/*.mjs'], languageOptions: { globals: globals.browser } },
  {
    files: ['src/preview/page/*.js'],
    rules: {
      'no-eval': 'error',
      'no-shadow': 'error',
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML', 'write'].map(property => ({ property, message: "Users' names stay text." })),
      ],
      'no-restricted-syntax': [
        'error',
        ...[
          'ImportDefaultSpecifier', 'ImportNamespaceSpecifier', 'ImportExpression', 'ExportDefaultDeclaration', 'ExportSpecifier',
        ].map(selector => ({ selector, message: notInOneScript })),
      ],
    },
  },
];
