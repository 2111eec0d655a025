/** Which channel each page of an OME-TIFF shows, from the XML in its description. */

export interface Channel {
  label?: string;
  /** Indices into the file's pages, in the order of their frames. */
  pages: number[];
}

interface Element {
  attributes: Map<string, string>;
  content: string;
}

const ENTITIES: Record<string, string> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

/** Enough of XML for elements that never hold their own kind. Workers have no DOMParser. */
function elementsOf(xml: string, name: string): Element[] {
  const opening = new RegExp(
    `<(?:\\w+:)?${name}((?:\\s+[\\w:]+\\s*=\\s*(?:"[^"<]*"|'[^'<]*'))*)\\s*/?>`,
    'g',
  );
  const tags = [...xml.matchAll(opening)];
  return tags.map((tag, i) => ({
    attributes: new Map(
      [...tag[1].matchAll(/([\w:]+)\s*=\s*("[^"]*"|'[^']*')/g)].map(([, key, quoted]) => [
        key,
        quoted.slice(1, -1).replace(/&(amp|lt|gt|quot|apos);/g, (_, entity) => ENTITIES[entity]),
      ]),
    ),
    content: xml.slice(tag.index + tag[0].length, tags[i + 1]?.index),
  }));
}

const numberIn = ({ attributes }: Element, key: string, fallback: number) =>
  Number(attributes.get(key) ?? fallback);

/** The channels that have pages in this file. Empty for any other description. */
export function omeChannels(xml: string, fileName: string, pageCount: number): Channel[] {
  const [root] = elementsOf(xml, 'OME');
  if (!root) return [];
  // The XML of a set of files lists the pages of them all.
  const isHere = (run: Element) => {
    const [file] = elementsOf(run.content, 'UUID');
    const own = root.attributes.get('UUID');
    if (!file) return true;
    return own ? file.content.trim().startsWith(own) : file.attributes.get('FileName') === fileName;
  };

  const channels = new Map<number, Channel>();
  for (const pixels of elementsOf(root.content, 'Pixels')) {
    const described = elementsOf(pixels.content, 'Channel');
    const { strides, sizes } = axesOf(pixels, described[0]);
    const planes = sizes.Z * sizes.C * sizes.T;
    const runs = elementsOf(pixels.content, 'TiffData');
    const pageOfPlane = new Map<number, number>();
    for (const run of runs.length > 0 ? runs.filter(isHere) : [pixels]) {
      const page = numberIn(run, 'IFD', 0);
      const plane = AXES.reduce((sum, a) => sum + numberIn(run, `First${a}`, 0) * strides[a], 0);
      const stated = numberIn(run, 'PlaneCount', run.attributes.has('IFD') ? 1 : planes);
      const count = Math.min(stated, planes - plane, pageCount - page, pageCount);
      for (let i = 0; i < count; i++) pageOfPlane.set(plane + i, page + i);
    }
    for (const [plane, page] of [...pageOfPlane].toSorted(([a], [b]) => a - b)) {
      const index = Math.floor(plane / strides.C) % sizes.C;
      const label = described[index]?.attributes.get('Name');
      if (!channels.has(index)) channels.set(index, { label, pages: [] });
      channels.get(index)!.pages.push(page);
    }
  }
  return [...channels].toSorted(([a], [b]) => a - b).map(([, channel]) => channel);
}

const AXES = ['Z', 'C', 'T'] as const;

/** The length of each axis, and how many planes lie between neighbours along it. */
function axesOf(pixels: Element, channel: Element | undefined) {
  const [Z, C, T] = AXES.map((axis) => numberIn(pixels, `Size${axis}`, 1));
  // SizeC counts red, green and blue apart, though they share a page.
  const sizes = { Z, C: C / (channel ? numberIn(channel, 'SamplesPerPixel', 1) : 1), T };
  const order = pixels.attributes.get('DimensionOrder') ?? 'XYZCT';
  const strideOf = (axis: string) =>
    AXES.filter((faster) => order.indexOf(faster) < order.indexOf(axis)).reduce(
      (stride, faster) => stride * sizes[faster],
      1,
    );
  return { sizes, strides: { Z: strideOf('Z'), C: strideOf('C'), T: strideOf('T') } };
}
