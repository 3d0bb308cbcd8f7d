import { t } from "../../base/language/language";
import { type Field, ownField } from "../../data/records/fields";

export const LOGIN = ownField("login", "Логин", "Login", { sort: "login" });
export const NAME = ownField("name", "Фамилия и инициалы", "Name");

export function newPassword(ru = "Пароль", en = "Password"): Field {
  return ownField("password", ru, en, { sort: "new-password", hint: t("Не короче 8 знаков", "At least 8 characters") });
}
