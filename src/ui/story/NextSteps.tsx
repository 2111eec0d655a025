import { addressOf } from '../../state/address.ts';
import { manualUrl, PAPER_URL } from '../terms/links.ts';
import { PageLink } from './PageLink.tsx';

export function NextSteps() {
  return (
    <nav className="story-next" aria-labelledby="story-next">
      <h3 id="story-next">Where to go from here</h3>
      <ul className="plain">
        <li>
          <PageLink href={addressOf('studio')}>The studio</PageLink>
          Change the scan, the weights and the projectors, or open a scan of your own.
        </li>
        <li>
          <a href={manualUrl()}>The manual</a>
          The settings, the file formats and the theory, to look up.
        </li>
        <li>
          <PageLink href={addressOf('paper')}>The paper’s experiments</PageLink>
          Its examples and its CT figure, computed live.
        </li>
        <li>
          <a href={PAPER_URL}>The paper</a>
          Lorenz and Schneppe, “Chambolle-Pock’s Primal-Dual Method with Mismatched Adjoint”.
        </li>
      </ul>
    </nav>
  );
}
