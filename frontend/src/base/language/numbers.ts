import { language } from "./language";

export function spell(value: number): string {
  const digits = String(Number(value.toFixed(9)));
  return language.value === "ru" ? digits.replace(".", ",") : digits;
}

/** Comma and point both work. `shift` moves the point left in the text, so 255 cm is exactly 2.55 m. */
export function readNumber(text: string, shift = 0): number | undefined {
  const digits = text.replace(/\s/g, "").replace(",", ".").replace("−", "-");
  return /^[-+]?(\d+\.?\d*|\.\d+)$/.test(digits) ? Number(`${digits}e${-shift}`) : undefined;
}
