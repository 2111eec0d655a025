import { ArrowRight } from 'lucide-react';
import type { Experiment } from '../../experiment/experiment.ts';
import { experimentToLink } from '../../experiment/link.ts';
import { PageLink } from './PageLink.tsx';

export function StudioLink({ experiment }: { experiment: Experiment }) {
  return (
    <p className="story-open">
      <PageLink href={`${location.pathname}#${experimentToLink(experiment)}`}>
        Open this experiment in the studio <ArrowRight size={15} aria-hidden />
      </PageLink>
    </p>
  );
}
