import { useState } from "preact/hooks";
import { recall, remember } from "../memory";

/** Where a half-typed thing is kept, and what it was typed in answer to. Under another `basis` it is not offered. */
export interface Keepsake {
  key: string;
  basis: string;
}

/** Like `useState`, but it outlives a reload. Setting it to nothing forgets it. */
export function useRemembered<T>(keepsake: Keepsake | undefined) {
  const [value, setValue] = useState(() => {
    const kept = keepsake && recall<{ basis: string; value: T }>(keepsake.key);
    return kept?.basis === keepsake?.basis ? kept?.value : undefined;
  });
  function set(next: T | undefined) {
    setValue(next);
    if (keepsake) remember(keepsake.key, next && { basis: keepsake.basis, value: next });
  }
  return [value, set] as const;
}
