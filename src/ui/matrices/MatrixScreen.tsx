import './matrices.css';
import { X } from 'lucide-react';
import type { MatrixFile, MatrixPreview } from '../../live/matrixPreview.ts';
import {
  acceptMatrices,
  chooseMatrices,
  closeMatrices,
  importWithoutMatrices,
  removeMatrixFile,
  useMatrixImport,
} from '../../state/matrices.ts';
import { Switch } from '../controls/Choice.tsx';
import { Dialog } from '../controls/Dialog.tsx';
import { IconButton } from '../controls/IconButton.tsx';
import { Warnings } from '../controls/Warnings.tsx';
import { pickFiles } from '../shell/pickFiles.ts';
import { Term } from '../terms/Term.tsx';

/** In the order in which they are listed. */
const ROLES: Record<MatrixFile['role'], string> = {
  forward: 'Projector R',
  back: 'Backprojector',
  matrix: 'Matrix',
  geometry: 'Geometry',
  data: 'Sinogram',
  ignored: 'Passed over',
};

export default function MatrixScreen() {
  const preview = useMatrixImport((state) => state.preview);
  const busy = useMatrixImport((state) => state.busy);
  const problem = useMatrixImport((state) => state.failure ?? state.preview?.problem);
  const { files = [], missing = [], matrices, warnings = [] } = preview ?? {};
  const measured = files.some(({ role }) => role === 'data');
  return (
    <Dialog title="Open two matrices" className="matrices" onClose={closeMatrices}>
      <div className="stack">
        <p className="hint">
          Both runs project with your R. The left backprojects with its exact{' '}
          <Term id="adjoint">adjoint</Term>, and the right with your V*.{' '}
          {!measured && 'Add a sinogram if you have one; otherwise R projects a phantom.'}
        </p>
        <FileList files={files} />
        {preview && <Roles preview={preview} />}
        {missing.length > 0 && (
          <output className="missing">
            Still needed: {missing.join(' and ')}. Drop files here, or use Add files.
          </output>
        )}
        {problem && (
          <p className="problem" role="alert">
            {problem}
          </p>
        )}
        <Warnings warnings={warnings} />
        <div className="row wrap matrices-foot">
          <p className="hint grow">{busy ? 'Reading…' : 'Nothing is uploaded.'}</p>
          {measured && (
            <button
              type="button"
              title="Import the sinogram as a scan, for the built-in projectors"
              onClick={importWithoutMatrices}
            >
              Open without matrices
            </button>
          )}
          <button type="button" onClick={() => pickFiles()}>
            Add files…
          </button>
          <button
            type="button"
            className="primary"
            disabled={busy || !matrices || problem !== undefined}
            onClick={() => matrices && acceptMatrices(matrices)}
          >
            Reconstruct
          </button>
        </div>
      </div>
    </Dialog>
  );
}

function FileList({ files }: { files: MatrixFile[] }) {
  const rank = ({ role }: MatrixFile) => Object.keys(ROLES).indexOf(role);
  return (
    <table aria-label="Files">
      <tbody>
        {files
          .toSorted((a, b) => rank(a) - rank(b))
          .map(({ file, role, detail }) => (
            <tr key={`${file.size} ${file.name}`}>
              <th scope="row">{ROLES[role]}</th>
              <td>
                {file.name} <p className="hint">{detail}</p>
              </td>
              <td>
                <IconButton
                  icon={X}
                  label={`Remove ${file.name}`}
                  onClick={() => removeMatrixFile(file)}
                />
              </td>
            </tr>
          ))}
      </tbody>
    </table>
  );
}

/** What was guessed about the two matrices, and the means to say otherwise. */
function Roles({ preview: { files, reason, matrices } }: { preview: MatrixPreview }) {
  const [forward, back] = ['forward', 'back'].map(
    (name) => files.find(({ role }) => role === name)?.file,
  );
  if (!forward || !back) return null;
  return (
    <>
      <div className="row">
        <p className="grow">
          R is “{forward.name}”, {reason}.
        </p>
        <button type="button" onClick={() => chooseMatrices({ forward: back })}>
          Swap
        </button>
      </div>
      {matrices?.transposed !== undefined && (
        <Switch
          label="The backprojector’s file holds V*"
          hint="A square shape does not tell V from V*. At first, the one nearer to R is taken."
          on={matrices.transposed}
          onChange={(transposed) => chooseMatrices({ forward, transposed })}
        />
      )}
    </>
  );
}
