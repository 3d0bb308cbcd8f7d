import { useRef } from "preact/hooks";

/** The latest value that there was, so that a drawing does not blink while its successor is worked out. */
export function useLatest<T>(value: T | null | undefined): T | undefined {
  const latest = useRef<T>(undefined);
  latest.current = value ?? latest.current;
  return latest.current;
}
