import { Suspense, type ReactNode } from 'react';
import { ErrorBoundary } from 'react-error-boundary';
import { Failure, type FailureProps } from './Failure.tsx';

interface GuardedProps extends Omit<FailureProps, 'error' | 'retry'> {
  children: ReactNode;
}

/** Waits for a part of the screen to load. If the part fails, it says so in its place, and the rest goes on. */
export function Guarded({ children, ...place }: GuardedProps) {
  return (
    <ErrorBoundary
      // A part that is closed takes its failure with it.
      resetKeys={[Boolean(children)]}
      fallbackRender={({ error, resetErrorBoundary }) => (
        <Failure {...place} error={error} retry={() => resetErrorBoundary()} />
      )}
    >
      <Suspense>{children}</Suspense>
    </ErrorBoundary>
  );
}
