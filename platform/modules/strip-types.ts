import { transform } from 'sucrase';

/** The JavaScript of a user's file, on the same lines. It throws at a syntax error, and says where that is. */
export function stripTypes(text: string, filePath: string): string {
  return transform(text, {
    transforms: ['typescript'],
    filePath,
    disableESTransforms: true,
    keepUnusedImports: filePath.endsWith('js'),
  }).code;
}
