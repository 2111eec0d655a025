import './shell.css';
import { lazy, Suspense } from 'react';
import { usePage } from '../../state/address.ts';
import { useImport } from '../../state/importer.ts';
import { useMatrixImport } from '../../state/matrices.ts';
import { Charts } from '../charts/Charts.tsx';
import { Comparison } from '../compare/Comparison.tsx';
import { Metrics } from '../compare/Metrics.tsx';
import { SmallPanels } from '../panels/SmallPanels.tsx';
import { Settings } from '../settings/Settings.tsx';
import { DropZone } from './DropZone.tsx';
import { Header } from './Header.tsx';
import { Notices } from './Notices.tsx';
import { OneByOne } from './OneByOne.tsx';

const PaperPage = lazy(() => import('../paper/PaperPage.tsx'));
const StoryPage = lazy(() => import('../story/StoryPage.tsx'));
const VolumePage = lazy(() => import('../volume/VolumePage.tsx'));
const ImportScreen = lazy(() => import('../import/ImportScreen.tsx'));
const MatrixScreen = lazy(() => import('../matrices/MatrixScreen.tsx'));

export function App() {
  const page = usePage((state) => state.page);
  const importing = useImport((state) => state.files.length > 0);
  const pairing = useMatrixImport((state) => state.files.length > 0);
  return (
    <>
      <Header />
      {page === 'studio' && (
        <main className="studio">
          <OneByOne>
            <Settings />
            <Comparison />
            <SmallPanels />
            <Charts />
            <Metrics />
          </OneByOne>
        </main>
      )}
      <Suspense>{page === 'learn' && <StoryPage />}</Suspense>
      <Suspense>{page === 'volume' && <VolumePage />}</Suspense>
      <Suspense>{page === 'paper' && <PaperPage />}</Suspense>
      <Suspense>{importing && <ImportScreen />}</Suspense>
      <Suspense>{pairing && <MatrixScreen />}</Suspense>
      <DropZone />
      <Notices />
    </>
  );
}
