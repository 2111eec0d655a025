/**
 * A build step. The page's entry imports the screen only once it has started the workers, and the
 * browser would not know of those files until then.
 */
import type { HtmlTagDescriptor, Plugin } from 'vite';

const link = (rel: string, as: string, file: string): HtmlTagDescriptor => ({
  tag: 'link',
  attrs: { rel, as, crossorigin: true, href: `./${file}` },
  injectTo: 'head',
});

export const preloadScreen: Plugin = {
  name: 'preload-screen',
  apply: 'build',
  transformIndexHtml: (_, { bundle = {}, chunk: entry }) =>
    Object.values(bundle).flatMap((chunk) => {
      if (chunk.type !== 'chunk' || !chunk.moduleIds.some((id) => id.endsWith('/ui/screen.tsx')))
        return [];
      const scripts = [chunk.fileName, ...chunk.imports].filter((file) => file !== entry?.fileName);
      const styles = [...(chunk.viteMetadata?.importedCss ?? [])];
      return [
        ...scripts.map((file) => link('modulepreload', 'script', file)),
        ...styles.map((file) => link('preload', 'style', file)),
      ];
    }),
};
