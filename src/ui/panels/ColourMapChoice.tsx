import { capitalised } from '../../experiment/names.ts';
import { COLOUR_MAPS, useView } from '../../state/view.ts';
import { Select } from '../controls/Choice.tsx';

const OPTIONS = COLOUR_MAPS.map((name) => [name, capitalised(name)] as const);

export function ColourMapChoice() {
  return (
    <Select
      className="colour-map"
      aria-label="Colour map"
      title="The colour map of the reconstructions and the FBP"
      value={useView((state) => state.colourMap)}
      options={OPTIONS}
      onChange={(colourMap) => useView.setState({ colourMap })}
    />
  );
}
