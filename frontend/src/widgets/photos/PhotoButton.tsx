import { Camera } from "lucide-preact";
import { useState } from "preact/hooks";
import { Dialog } from "../../base/controls/Dialog";
import { FileButton } from "../../base/controls/FileButton";
import { Problems } from "../../base/controls/messages";
import { useAction } from "../../base/hooks/useAction";
import { t } from "../../base/language/language";
import { digestOf, scaledDown } from "../../data/device/image";
import { useBook } from "../../data/journal/book";

interface Props {
  /** What the photo shows: an element, and perhaps one of its entries or findings. */
  of: { element: string; entry?: string; rule?: string };
  quiet?: boolean;
  /** Where the photos themselves are not in view, it shows how many it has taken. */
  counted?: boolean;
}

export function PhotoButton({ of, quiet, counted }: Props) {
  const book = useBook();
  const { busy, problems, run } = useAction();
  const [taken, setTaken] = useState(0);
  if (!book.mayLog("photo")) return null;

  async function add(file: File) {
    const bytes = await scaledDown(file);
    const sha256 = digestOf(bytes);
    await book.log({ ...of, kind: "photo", sha256 }, { site: book.code, sha256, bytes });
    setTaken(taken + 1);
  }

  const label = t("Добавить фото", "Add a photo");
  return (
    <>
      <FileButton
        class={quiet ? "quiet" : undefined}
        label={label}
        accept="image/*"
        disabled={busy}
        onFile={(file) => run(() => add(file))}
      >
        <Camera /> {counted && taken > 0 && taken}
      </FileButton>
      {problems.length > 0 && (
        <Dialog title={t("Фото не сохранено", "The photo is not saved")} onClose={() => run(async () => {})}>
          <Problems problems={problems} />
        </Dialog>
      )}
    </>
  );
}
