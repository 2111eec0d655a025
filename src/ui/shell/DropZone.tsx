import { useEffect, useState } from 'react';
import { withPath } from '../../state/files.ts';
import { prepareImport } from '../../state/importer.ts';
import { complain } from '../../state/notices.ts';
import { openFiles } from '../../state/open.ts';
import { isVisible } from './pickFiles.ts';

/** The whole window takes files and folders. */
export function DropZone() {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const listening = new AbortController();
    const on = (
      type: 'dragover' | 'dragleave' | 'drop',
      handle: (event: DragEvent, data: DataTransfer) => void,
    ) =>
      addEventListener(
        type,
        (event) => {
          if (!event.dataTransfer?.types.includes('Files')) return;
          event.preventDefault();
          handle(event, event.dataTransfer);
        },
        listening,
      );
    on('dragover', () => {
      setOver(true);
      prepareImport();
    });
    on('dragleave', (event) => setOver(event.relatedTarget !== null));
    on('drop', (_, data) => {
      setOver(false);
      droppedFiles(data).then(openFiles, (error) => complain('open', error));
    });
    return () => listening.abort();
  }, []);
  return (
    over && (
      <div className="drop-zone">
        Drop a scan, a picture, two matrices or a saved experiment. Nothing is uploaded.
      </div>
    )
  );
}

async function droppedFiles({ items, files }: DataTransfer): Promise<File[]> {
  const entries = [...items].flatMap((item) => item.webkitGetAsEntry() ?? []);
  return entries.some((entry) => entry.isDirectory) ? filesIn(entries) : [...files];
}

async function filesIn(entries: FileSystemEntry[]): Promise<File[]> {
  const found: File[] = [];
  for (const entry of entries.filter(isVisible)) {
    if (entry.isFile) {
      const file = await new Promise<File>((resolve, reject) =>
        (entry as FileSystemFileEntry).file(resolve, reject),
      );
      found.push(withPath(file, entry.fullPath.slice(1)));
      continue;
    }
    // A reader hands out a folder's entries in batches, and an empty one at the end.
    const reader = (entry as FileSystemDirectoryEntry).createReader();
    const next = () =>
      new Promise<FileSystemEntry[]>((resolve, reject) => reader.readEntries(resolve, reject));
    for (let batch; (batch = await next()).length > 0;) found.push(...(await filesIn(batch)));
  }
  return found;
}
