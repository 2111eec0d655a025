import type { ReactNode } from 'react';

/**
 * A link to another address of this app. It is followed as the back button is, without loading the
 * page again, so that the user's files stay open.
 */
export function PageLink({ href, children }: { href: string; children: ReactNode }) {
  return (
    <a
      href={href}
      onClick={(event) => {
        if (event.ctrlKey || event.metaKey || event.shiftKey) return;
        event.preventDefault();
        history.pushState(null, '', href);
        dispatchEvent(new PopStateEvent('popstate'));
        scrollTo(0, 0);
      }}
    >
      {children}
    </a>
  );
}
