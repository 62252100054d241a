import js from '@eslint/js';
import tseslint from 'typescript-eslint';

// A layer may import only the layers after it.
const LAYERS = ['commands', 'studies', 'solvers', 'src'];

const importDirection = LAYERS.map((layer, depth) => {
  const forbidden = [...LAYERS.slice(0, depth), 'test', 'bench', 'scripts'];
  const upwards = `^(\\.\\.\\u002F)+(${forbidden.join('|')})\\u002F`;
  const message = `Imports point down ${LAYERS.join(' > ')}, never up.`;
  return {
    files: [`${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: upwards, message }] }],
      'no-restricted-syntax': ['error', { selector: `ImportExpression[source.value=/${upwards}/]`, message }],
    },
  };
});

export default tseslint.config(
  { ignores: ['dist', '**/*.study'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
    rules: {
      eqeqeq: 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // Chai asserts through property access, as in `expect(x).to.be.true`.
  { files: ['test/**'], rules: { '@typescript-eslint/no-unused-expressions': 'off' } },
  importDirection,
);
