import { useId } from "preact/hooks";
import type { Preview } from "../../../base/api/types";
import { Choices } from "../../../base/controls/Choices";
import { say, t } from "../../../base/language/language";
import { placeName } from "../../../base/language/names";

export type OnAnswer = (key: string, value: string) => void;

export function Questions({ preview: { questions, remembered }, onAnswer }: { preview: Preview; onAnswer: OnAnswer }) {
  if (!questions.length) return null;
  return (
    <section class={questions.some(({ answer }) => answer === null) ? "card questions open" : "card questions"}>
      <h2>{t("Вопросы", "Questions")}</h2>
      {remembered && (
        <p class="muted">
          {t(
            "Ответы взяты из прошлого файла с такими же заголовками. Проверьте их.",
            "The answers come from the last file with these headings. Check them.",
          )}
        </p>
      )}
      {questions.map((question) => (
        <Asked key={question.key} question={question} onAnswer={onAnswer} />
      ))}
    </section>
  );
}

function Asked({ question, onAnswer }: { question: Preview["questions"][number]; onAnswer: OnAnswer }) {
  const id = useId();
  const { key, options, answer, sort } = question;
  const text = say(question.text);
  const answered = (input: HTMLInputElement) => input.value !== (answer ?? "") && onAnswer(key, input.value);
  return (
    <div class="field">
      <label for={id}>
        <strong>{text}</strong> <small>{question.ambiguous && placeName(question.place)}</small>
      </label>
      {options ? (
        <Choices
          label={text}
          options={Object.entries(options).map(([value, name]) => [value, say(name)])}
          value={answer ?? undefined}
          onChange={(value) => onAnswer(key, value)}
        />
      ) : (
        <input
          id={id}
          type={(sort === "day" ? "date" : "text") as "text"}
          defaultValue={answer ?? ""}
          autocomplete="off"
          // A date's year passes through 0002 and 0020 on its way to being typed.
          onInput={({ currentTarget }) => sort === "day" && currentTarget.value >= "1950" && answered(currentTarget)}
          onBlur={({ currentTarget }) => answered(currentTarget)}
          onKeyDown={({ key: pressed, currentTarget }) => pressed === "Enter" && answered(currentTarget)}
        />
      )}
    </div>
  );
}
