import type { ComponentChildren } from "preact";
import { useRef } from "preact/hooks";

interface Props {
  accept: string;
  onFile: (file: File) => void;
  class?: string;
  label?: string;
  disabled?: boolean;
  children: ComponentChildren;
}

export function FileButton({ accept, onFile, label, children, ...look }: Props) {
  const input = useRef<HTMLInputElement>(null);
  function chosen(event: Event) {
    const field = event.currentTarget as HTMLInputElement;
    const [file] = field.files ?? [];
    if (file) onFile(file);
    field.value = ""; // so that the same file can be chosen again
  }
  return (
    <>
      <button type="button" {...look} aria-label={label} onClick={() => input.current?.click()}>
        {children}
      </button>
      <input ref={input} type="file" accept={accept} hidden onChange={chosen} />
    </>
  );
}
