import { useEffect, useState } from "preact/hooks";

const DOUBLE_TAP_MS = 500;

/** False for a moment after `subject` changes, so that a double tap does not press what has just come under the finger. */
export function useSettled(subject?: string): boolean {
  const [settled, setSettled] = useState<{ subject?: string }>();
  useEffect(() => {
    const timer = setTimeout(() => setSettled({ subject }), DOUBLE_TAP_MS);
    return () => clearTimeout(timer);
  }, [subject]);
  return settled !== undefined && settled.subject === subject;
}
