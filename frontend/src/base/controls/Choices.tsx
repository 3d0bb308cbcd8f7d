interface Props<Value> {
  label: string;
  options: [Value, string][];
  value: Value | undefined;
  onChange: (value: Value) => void;
}

/** A few options, all in view and one tap each. */
export function Choices<Value>({ label, options, value, onChange }: Props<Value>) {
  return (
    <fieldset class="choices" aria-label={label}>
      {options.map(([option, name]) => (
        <button key={name} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {name}
        </button>
      ))}
    </fieldset>
  );
}
