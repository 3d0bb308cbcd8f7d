/** In the rulebook's formulas an underscore begins a subscript, and a caret a power. */
const SCRIPTS = /(_[\p{L}\d]+(?:\.[\p{L}\d]+)*|\^(?:\([^()]*\)|[\p{L}\d.,]+(?![\p{L}\d.,_])))/u;

export function Formula({ children }: { children: string }) {
  return (
    <span class="formula">
      {children.split(SCRIPTS).map((part, index) => {
        if (index % 2 === 0) return part;
        return part.startsWith("_") ? <sub key={index}>{part.slice(1)}</sub> : <sup key={index}>{part.slice(1)}</sup>;
      })}
    </span>
  );
}
