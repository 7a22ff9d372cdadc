import js from '@eslint/js';
import { createTypeScriptImportResolver } from 'eslint-import-resolver-typescript';
import { importX } from 'eslint-plugin-import-x';
import tseslint from 'typescript-eslint';

const forbid = (target, from, message) => ({ target, from, message });
const DOWNWARD = 'Imports run downward only: scenarios, agents, protocols, platform.';
const AGENT_CLASSES = ['./agents/master-agent.ts', './agents/sima-agent.ts'];

const zones = [
  forbid('./platform', ['./protocols', './agents', './scenarios', './test'], DOWNWARD),
  forbid('./protocols', ['./agents', './scenarios', './test'], DOWNWARD),
  forbid('./agents', ['./scenarios', './test'], DOWNWARD),
  forbid(AGENT_CLASSES, AGENT_CLASSES, 'Agents only exchange messages.'),
  forbid(AGENT_CLASSES, './agents/green-sarp', 'Agents do not know the problem.'),
  {
    ...forbid(AGENT_CLASSES, './agents/search', 'Agents know no search from the inside.'),
    except: ['./definition.ts'],
  },
  forbid(
    './agents/green-sarp',
    ['./agents/search', './protocols', ...AGENT_CLASSES],
    'The problem knows no search and no agents.',
  ),
  forbid('./agents/search', './agents/green-sarp/checker', 'The search shares no code with the checker.'),
  forbid(
    './agents/search',
    ['./platform/acl', './platform/agent', ...AGENT_CLASSES],
    'A search sends no messages.',
  ),
];

export default tseslint.config(
  { ignores: ['dist'] },
  js.configs.recommended,
  {
    files: ['{platform,protocols,agents,scenarios}/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { 'import-x': importX },
    settings: {
      'import-x/extensions': ['.ts'],
      'import-x/parsers': { '@typescript-eslint/parser': ['.ts'] },
      'import-x/resolver-next': [createTypeScriptImportResolver()],
    },
    rules: {
      'import-x/no-cycle': ['error', { ignoreExternal: true }],
      'import-x/no-restricted-paths': ['error', { zones }],
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
    },
  },
  {
    files: ['{platform,protocols,agents}/**/*.ts'],
    rules: {
      'no-restricted-imports': ['error', { patterns: [{ regex: '^sac-ma(/|$)', message: DOWNWARD }] }],
      'no-restricted-syntax': [
        'error',
        {
          // Small whole powers of 2 and 3 are exact.
          selector: `BinaryExpression[operator="**"]:not([left.value=2], [left.value=3]), [operator="**="], MemberExpression[property.name="pow"]`,
          message: 'Versions of Node round this differently; multiply, or use platform/support/power.ts.',
        },
      ],
    },
  },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly' } } },
  { files: ['test/**/*.ts'], extends: [tseslint.configs.recommended] },
);
