import { useId, type ReactNode, type Ref } from 'react';

interface Props {
  title: string;
  /** Two sentences. */
  text: ReactNode;
  children: ReactNode;
  ref?: Ref<HTMLElement>;
  /** What is shown does not answer the control's value. */
  outdated?: boolean;
  busy?: boolean;
  failure?: string;
  retry?(): void;
}

/** One step of the story: a heading, its text and its figure. */
export function Figure({ title, text, children, ref, outdated, busy, failure, retry }: Props) {
  const id = useId();
  return (
    <section ref={ref} aria-labelledby={id}>
      <h3 id={id}>{title}</h3>
      <p className="story-text">{text}</p>
      <div className="story-figure" aria-busy={busy} data-outdated={outdated || undefined}>
        {children}
        {failure && (
          <p className="problem" role="alert">
            {failure}{' '}
            <button type="button" onClick={retry}>
              Try again
            </button>
          </p>
        )}
      </div>
    </section>
  );
}
