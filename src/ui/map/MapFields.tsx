import { CONE_LIMITS, simulatesCone } from '../../experiment/cone.ts';
import type { Experiment } from '../../experiment/experiment.ts';
import { SIDE_NAMES } from '../../state/experiment.ts';
import { rowParameter, usesLambda, type MapPlan } from '../../study/mapPlan.ts';
import { mismatchedSides } from '../../study/sweepSides.ts';
import { Select } from '../controls/Choice.tsx';
import { Entry } from '../sweep/SweepControls.tsx';

const SIZES = [32, 48, 64, 128, 256];
const COUNT = { min: 2, max: 12, whole: true };

interface Props {
  experiment: Experiment;
  plan: MapPlan;
  onChange(plan: MapPlan): void;
}

export function MapFields({ experiment, plan, onChange }: Props) {
  const { source } = experiment;
  const entry = (axis: 'lambda' | 'rows', key: 'from' | 'to' | 'count', name: string) => {
    const set = (value?: number) => onChange({ ...plan, [axis]: { ...plan[axis], [key]: value } });
    return {
      name: `The map’s “${name}”`,
      'aria-label': name,
      value: plan[axis][key],
      onChange: set,
      ...(key === 'count' ? COUNT : axis === 'rows' && { min: 1, whole: true }),
      ...(key !== 'count' && axis === 'lambda' && { min: 0, placeholder: 'auto', onClear: set }),
    };
  };
  const rows = rowParameter(source);
  const [views, meaning] =
    rows === 'every' ? ['Every', 'n, for every n-th view'] : ['Views', 'count of views'];
  return (
    <>
      {mismatchedSides(experiment).length > 1 && (
        <Select
          aria-label="Side to map"
          title="Both sides are mismatched"
          value={plan.side ? 'right' : 'left'}
          options={{ left: SIDE_NAMES[0], right: SIDE_NAMES[1] }}
          onChange={(side) => onChange({ ...plan, side: side === 'left' ? 0 : 1 })}
        />
      )}
      {usesLambda(experiment, plan.side) && (
        <div className="row range lambdas">
          <Entry
            label="λ"
            hint="The first λ. Left empty, it is one at which the mismatch is ruinous"
            {...entry('lambda', 'from', 'λ from')}
          />
          <Entry
            label="to"
            hint="The last λ. Left empty, it is one at which the mismatch is harmless"
            {...entry('lambda', 'to', 'λ to')}
          />
          <Entry
            label="×"
            hint="How many columns, in equal ratios"
            {...entry('lambda', 'count', 'Columns')}
          />
        </div>
      )}
      {rows && (
        <div className="row range">
          <Entry
            label={views}
            hint={`The first ${meaning}`}
            {...entry('rows', 'from', `${views} from`)}
          />
          <Entry label="to" hint={`The last ${meaning}`} {...entry('rows', 'to', `${views} to`)} />
          <Entry
            label="×"
            hint="How many rows, in equal ratios"
            {...entry('rows', 'count', 'Rows')}
          />
        </div>
      )}
      {plan.size && source.kind === 'simulated' && (
        <Select
          aria-label="Size of the map’s image"
          title="A smaller image is far quicker. A click on a cell adopts this size too"
          value={String(plan.size)}
          options={[...new Set([...SIZES, plan.size, source.size])]
            .filter((size) => !simulatesCone(source) || size <= CONE_LIMITS.size)
            .toSorted((a, b) => a - b)
            .map((size) => [String(size), `${size} px`] as const)}
          onChange={(size) => onChange({ ...plan, size: Number(size) })}
        />
      )}
    </>
  );
}
