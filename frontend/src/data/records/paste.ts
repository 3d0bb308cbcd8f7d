/** Cells copied from a spreadsheet. */

import { unfit } from "../../base/api/client";
import { asRead } from "../../base/language/codes";
import { readNumber } from "../../base/language/numbers";
import { type Draft, type Field, isNumeric } from "./fields";

const MOST_ROWS = 2000;
const YES = /^(да|yes|true|истина|1|\+)$/i;
const NO = /^(нет|no|false|ложь|0|-)$/i;

export function isTable(text: string): boolean {
  return /[\t\n]/.test(text.replace(/[\r\n]+$/, ""));
}

/**
 * The rows that the text fills, from the given cell on. Named rows are found by name, if the lines begin with names;
 * a line of headings is left out.
 */
export function pasted(
  text: string,
  columns: Field[],
  column: number,
  row: number,
  names?: string[],
): [string, Draft][] {
  const lines = text
    .replace(/[\r\n]+$/, "")
    .split(/\r\n|[\r\n]/)
    .map((line) => line.split("\t").map((cell) => cell.trim()));
  const byName = new Map(names?.map((name) => [asRead(name), name]));
  const nameOf = (line: string[]) => names?.find((name) => name === line[0]) ?? byName.get(asRead(line[0] ?? ""));
  const named = lines.some((line) => line.length > 1 && nameOf(line));
  const targets = columns.slice(named ? 0 : column);
  const cellsOf = (line: string[]) => (named ? line.slice(1) : line);
  const [first = []] = lines;
  const numbers = cellsOf(first).filter((cell, index) => cell && targets[index] && isNumeric(targets[index]));
  // Words in place of a number are not enough: to drop a line such as "no access" would move every row up by one.
  const titled = named
    ? !nameOf(first) && !/\d/.test(first[0] ?? "")
    : first.some((cell, index) => isTitle(cell, targets[index]));
  const headed =
    lines.length > 1 && titled && numbers.length > 0 && numbers.every((cell) => readNumber(cell) === undefined);
  const body = lines.slice(headed ? 1 : 0);
  if (body.length > MOST_ROWS) throw unfit(`больше ${MOST_ROWS} строк за раз`, `more than ${MOST_ROWS} rows at once`);

  const seen = new Set<string>();
  return body.flatMap((line, index): [string, Draft][] => {
    const id = named ? nameOf(line) : names ? names[row + index] : String(row + index + 1);
    // A blank line clears its cells, as in a spreadsheet.
    if (id === undefined && !line.some(Boolean)) return [];
    const [ru, en] = [`вставка, строка ${index + 1 + Number(headed)}`, `the pasted line ${index + 1 + Number(headed)}`];
    if (id === undefined && named)
      throw unfit(`${ru}: в списке нет «${line[0]}»`, `${en}: the list has no “${line[0]}”`);
    if (id === undefined)
      throw unfit(`${ru}: строк больше, чем в списке`, `${en}: there are more lines than the list has`);
    if (seen.has(id)) throw unfit(`${ru}: «${id}» повторяется`, `${en}: “${id}” is repeated`);
    if (cellsOf(line).slice(targets.length).some(Boolean))
      throw unfit(`${ru}: столбцов больше, чем в таблице`, `${en}: it has more columns than the table`);
    seen.add(id);
    const cells = targets.slice(0, cellsOf(line).length).map((field, place) => {
      const cell = cellsOf(line)[place] ?? "";
      const typed = asTyped(field, cell);
      if (typed === undefined)
        throw unfit(
          `${ru}, «${field.label.ru}»: непонятное значение «${cell}»`,
          `${en}, “${field.label.en}”: “${cell}” is not understood`,
        );
      return [field.name, typed];
    });
    return [[id, Object.fromEntries(cells)]];
  });
}

function isTitle(cell: string, field: Field | undefined): boolean {
  const stem = (text: string) => text.toLowerCase().match(/^\p{L}{1,5}/u)?.[0];
  return field !== undefined && stem(cell) !== undefined && Object.values(field.label).map(stem).includes(stem(cell));
}

function asTyped(field: Field, cell: string): string | undefined {
  if (!cell) return "";
  if (field.sort === "flag") return YES.test(cell) ? "yes" : NO.test(cell) ? "" : undefined;
  if (!field.options) return cell;
  const option = Object.entries(field.options).find(([value, { ru, en }]) =>
    [value, ru, en].some((name) => name.toLowerCase() === cell.toLowerCase()),
  );
  return option?.[0];
}
