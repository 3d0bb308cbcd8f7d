import { useLocation } from "preact-iso";
import { Loading } from "../base/controls/messages";
import { FIELD_SCREENS } from "../base/links";
import { useBook } from "../data/journal/book";
import { useStory } from "../data/journal/useStory";
import { Testing } from "../features/field/load-test/Testing";
import { Mixing } from "../features/field/mixing/Mixing";
import { Tamping } from "../features/field/tamping/Tamping";
import { ElementPage } from "../features/supervision/element/ElementPage";

/** The screen with a keypad that suits the element. */
export function FieldPage() {
  const code = useLocation().query.code ?? "";
  const book = useBook();
  const { story, problems } = useStory(code);
  if (!story) return <Loading problems={problems} />;
  const { design } = story;
  const screen = FIELD_SCREENS[design.type];
  if (!screen || !book.mayLog(screen.kind)) return <ElementPage />;
  if (design.type === "pit") return <Tamping key={code} pit={design} story={story} />;
  if (design.type === "load_test") return <Testing key={code} test={design} story={story} />;
  return design.type === "pile" || design.type === "strip" ? <Mixing key={code} work={design} story={story} /> : null;
}
