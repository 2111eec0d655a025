import './story.css';
import { AdjointFigure } from './AdjointFigure.tsx';
import { BackprojectionFigure } from './BackprojectionFigure.tsx';
import { MismatchFigure } from './MismatchFigure.tsx';
import { NextSteps } from './NextSteps.tsx';
import { SinogramFigure } from './SinogramFigure.tsx';
import { TvFigure } from './TvFigure.tsx';

export default function StoryPage() {
  return (
    <main className="story">
      <header>
        <h2>What a mismatch does to a CT image</h2>
        <p>
          CT software often projects with one model of the rays and backprojects with another. Five
          figures, all computed here as you drag, show what that means and when it matters.
        </p>
      </header>
      <SinogramFigure />
      <BackprojectionFigure />
      <AdjointFigure />
      <TvFigure />
      <MismatchFigure />
      <NextSteps />
    </main>
  );
}
