/** Solid for what is done, hatched for what is under way. */
export function Meter({ done, begun = 0, whole }: { done: number; begun?: number; whole: number }) {
  const width = (part: number) => ({ width: `${(100 * part) / Math.max(whole, done + begun)}%` });
  return (
    <span class="meter" aria-hidden="true">
      <span style={width(done)} />
      <span class="begun" style={width(begun)} />
    </span>
  );
}
