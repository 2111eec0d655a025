import './shell.css';
import { lazy } from 'react';
import { usePage } from '../../state/address.ts';
import { closeImport, useImport } from '../../state/importer.ts';
import { closeMatrices, useMatrixImport } from '../../state/matrices.ts';
import { Guarded } from '../recovery/Guarded.tsx';
import { DropZone } from './DropZone.tsx';
import { Header } from './Header.tsx';
import { Notices } from './Notices.tsx';
import { Studio } from './Studio.tsx';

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
      <Guarded key={page} name="this page">
        {page === 'studio' && <Studio />}
        {page === 'learn' && <StoryPage />}
        {page === 'volume' && <VolumePage />}
        {page === 'paper' && <PaperPage />}
      </Guarded>
      <Guarded name="the import screen" floating onClose={closeImport}>
        {importing && <ImportScreen />}
      </Guarded>
      <Guarded name="the screen for matrices" floating onClose={closeMatrices}>
        {pairing && <MatrixScreen />}
      </Guarded>
      <DropZone />
      <Notices />
    </>
  );
}
