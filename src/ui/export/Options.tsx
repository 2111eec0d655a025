interface Props<Id> {
  legend: string;
  hint: string;
  /** Why an option that is not ready cannot be chosen. */
  unready: string;
  type: 'checkbox' | 'radio';
  options: readonly { id: Id; name: string; ready: boolean }[];
  chosen: readonly Id[];
  onChoose(id: Id): void;
}

export function Options<Id extends string>({
  legend,
  hint,
  unready,
  type,
  options,
  chosen,
  onChoose,
}: Props<Id>) {
  return (
    <fieldset className="options">
      <legend>{legend}</legend>
      {options.map(({ id, name, ready }) => (
        <label key={id} className="row" title={ready ? undefined : unready}>
          <input
            type={type}
            name={legend}
            title={ready ? hint : unready}
            checked={ready && chosen.includes(id)}
            disabled={!ready}
            onChange={() => onChoose(id)}
          />
          {name}
        </label>
      ))}
    </fieldset>
  );
}
