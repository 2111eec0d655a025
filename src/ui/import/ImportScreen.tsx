import './import.css';
import { scanName } from '../../experiment/scanName.ts';
import { counted } from '../../scan/findings.ts';
import { changesOf } from '../../state/fixes.ts';
import {
  acceptPhantom,
  acceptScan,
  closeImport,
  editImport,
  useImport,
} from '../../state/importer.ts';
import { Dialog } from '../controls/Dialog.tsx';
import { Warnings } from '../controls/Warnings.tsx';
import { pickFiles } from '../shell/pickFiles.ts';
import { DataFields } from './DataFields.tsx';
import { AngleFields, BeamFields } from './GeometryFields.tsx';
import { PreparationFields } from './PreparationFields.tsx';
import { RawFields } from './RawFields.tsx';
import { Drawing, Previews } from './Previews.tsx';
import { CentreField, SliceField } from './ScanSliders.tsx';

export default function ImportScreen() {
  const files = useImport((state) => state.files);
  const options = useImport((state) => state.options);
  const preview = useImport((state) => state.preview);
  const busy = useImport((state) => state.busy);
  const problem = useImport((state) => state.failure ?? state.preview?.problem);
  const readable = preview !== undefined && (preview.datasets.length > 0 || files.length > 1);
  const props = preview && { ...preview, options, edit: editImport };
  const roles = Map.groupBy(preview?.files ?? [], ({ role }) => role);
  const summary = [...roles]
    .map(([role, some]) => `${some.length} ${role === 'ignored' ? 'left aside' : role}`)
    .join(', ');
  return (
    <Dialog
      title={`Import ${files.length === 1 ? files[0].name : `${scanName(files)} (${counted(files.length, 'file')})`}`}
      className={readable ? 'import wide' : 'import'}
      onClose={closeImport}
    >
      <div className="import-body">
        <div className="stack">
          {problem && (
            <p className="problem" role="alert">
              {problem}
            </p>
          )}
          {readable && props && (
            <>
              <Previews preview={preview} />
              <CentreField {...props} explain />
              <SliceField {...props} />
              <Warnings {...preview} onFix={(fix) => editImport(changesOf(fix))} />
            </>
          )}
          {(options.raw || preview?.datasets.length === 0) && (
            <RawFields options={options} edit={editImport} />
          )}
        </div>
        {readable && props && (
          <>
            <div className="stack">
              <h3>Data</h3>
              <DataFields {...props} />
              <h3>Angles</h3>
              <AngleFields {...props} />
              <Drawing preview={preview} />
            </div>
            <div className="stack">
              <h3>Geometry</h3>
              <BeamFields {...props} />
            </div>
            <div className="stack">
              <h3>Preparation</h3>
              <PreparationFields {...props} />
            </div>
          </>
        )}
      </div>
      <div className="row wrap import-foot">
        <p className="hint grow">
          {busy
            ? 'Reading…'
            : `${preview?.format ?? 'Not read'}${files.length > 1 ? `; files: ${summary}` : ''}. Nothing is uploaded.`}
        </p>
        <button
          type="button"
          title="Angles, flats, darks or a geometry file"
          onClick={() => pickFiles()}
        >
          Add files…
        </button>
        {files.length === 1 && readable && (
          <button
            type="button"
            title="This is a picture, not a scan: simulate a scan of it"
            onClick={() => acceptPhantom(files[0])}
          >
            Use as the phantom
          </button>
        )}
        <button
          type="button"
          className="primary"
          disabled={busy || problem !== undefined}
          onClick={acceptScan}
        >
          Reconstruct
        </button>
      </div>
    </Dialog>
  );
}
