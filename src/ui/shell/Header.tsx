import { FolderOpen, LibraryBig, Moon, PanelLeft, Share2, Sun } from 'lucide-react';
import { addressOf, goTo, usePage, type Page } from '../../state/address.ts';
import { addMatrixFiles } from '../../state/matrices.ts';
import { usePreferences } from '../../state/preferences.ts';
import { useResults } from '../../state/results.ts';
import { hasRows } from '../../state/volume/hasRows.ts';
import { IconButton } from '../controls/IconButton.tsx';
import { Action, Popover } from '../controls/Popover.tsx';
import { ShareMenu } from '../export/ShareMenu.tsx';
import { useDrawer } from '../settings/drawer.ts';
import { Presets } from '../settings/Presets.tsx';
import { manualUrl } from '../terms/links.ts';
import { useTheme } from '../theme.ts';
import { pickFiles } from './pickFiles.ts';
import { Transport } from './Transport.tsx';

const PAGES: [Page, string][] = [
  ['studio', 'Studio'],
  ['learn', 'Learn'],
  ['volume', 'Volume'],
  ['paper', 'The paper'],
];

export function Header() {
  const page = usePage((state) => state.page);
  const dark = useTheme((state) => state.theme === 'dark');
  const withVolume = useResults(hasRows) || page === 'volume';
  const pages = PAGES.filter(([name]) => name !== 'volume' || withVolume);
  return (
    <header className="header">
      <h1 className="row">
        <img src="icon.svg" alt="" width={24} height={24} />
        Adjoint Studio
      </h1>
      <nav className="row grow" aria-label="Pages">
        {pages.map(([name, text]) => (
          <a
            key={name}
            href={name === 'studio' ? './' : `?page=${name}`}
            aria-current={name === page ? 'page' : undefined}
            onClick={(event) => {
              event.currentTarget.href = addressOf(name);
              if (event.ctrlKey || event.metaKey || event.shiftKey) return;
              event.preventDefault();
              goTo(name);
            }}
          >
            {text}
          </a>
        ))}
        <a href={manualUrl()} target="_blank" rel="noreferrer">
          Manual
        </a>
      </nav>
      {page === 'studio' && <Transport />}
      <div className="row tools">
        {page === 'studio' && (
          <>
            <SettingsButton />
            <Popover
              icon={LibraryBig}
              label="Presets"
              hint="Experiments to try. The back button returns to yours."
              width={440}
              worded
            >
              <Presets />
            </Popover>
          </>
        )}
        <Popover
          icon={FolderOpen}
          label="Open"
          hint="Open a scan, a picture or a saved experiment. Nothing is uploaded."
          worded
        >
          <Action
            label="Files…"
            hint="A scan (NPY, TIFF, HDF5, MAT, CSV, PNG), a picture, or a saved experiment. You can also drop them on the page."
            run={() => pickFiles()}
          />
          <Action
            label="A folder…"
            hint="Projections with their flats, darks and angles."
            run={() => pickFiles({ folder: true })}
          />
          <Action
            label="Two matrices…"
            hint="Your projector and backprojector (Matrix Market or SciPy NPZ), a geometry, and a sinogram if you have one."
            run={() => pickFiles({ take: addMatrixFiles })}
          />
        </Popover>
        {page === 'studio' && (
          <Popover
            icon={Share2}
            label="Share"
            hint="Copy a link, save the experiment, or export its results"
            worded
          >
            <ShareMenu />
          </Popover>
        )}
        <IconButton
          icon={dark ? Sun : Moon}
          label={dark ? 'Light theme' : 'Dark theme'}
          onClick={() => usePreferences.setState({ theme: dark ? 'light' : 'dark' })}
        />
      </div>
    </header>
  );
}

function SettingsButton() {
  const { open, toggle } = useDrawer();
  return (
    <IconButton
      worded
      className="drawer"
      icon={PanelLeft}
      label="Settings"
      hint="The projector pair, the model, the object and the geometry"
      aria-expanded={open}
      aria-controls="settings"
      onClick={toggle}
    />
  );
}
