"""The page that walks through trusting the server's own authority."""

import base64
import hashlib
import re
from html import escape
from pathlib import Path
from textwrap import wrap
from typing import Literal

from api.services.plumbing.addresses import OwnAuthority
from calc.base.text import Text

Language = Literal["ru", "en"]

CERTIFICATE_PATH = "/trust/groundlog.crt"

_STYLE = Path(__file__).with_name("trust.css").read_text(encoding="utf-8")
_STYLE_HASH = base64.b64encode(hashlib.sha256(_STYLE.encode()).digest()).decode()
POLICY = (
    f"default-src 'none'; style-src 'sha256-{_STYLE_HASH}'; img-src data:; "
    "base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)

# Stars mark the words that are on the device's own screen.
_TITLE = Text("Подготовьте планшет к работе без связи", "Get this tablet ready to work offline")
_LEAD = Text(
    "Для этого планшет должен доверять серверу объекта. Сертификат ставится один раз.",
    "For that it must trust the site's server. The certificate is installed once.",
)
_DOWNLOAD = Text("Скачать сертификат", "Download the certificate")
_ANDROID = (
    Text(
        "Если появится сообщение, что сертификат не установлен, закройте его: файл уже в загрузках.",
        "If a message says that it cannot be installed, close it: the file is in Downloads.",
    ),
    Text(
        "Откройте *Настройки* и найдите поиском *Сертификат CA* (или *Сертификат ЦС*). Обычно он в разделе "
        "*Безопасность › Шифрование и учётные данные › Установка сертификатов*.",
        "Open *Settings* and search for *CA certificate*. It is usually under "
        "*Security › Encryption & credentials › Install a certificate*.",
    ),
    Text(
        "Нажмите *Всё равно установить* и выберите файл *groundlog.crt*.",
        "Tap *Install anyway* and choose *groundlog.crt*.",
    ),
    Text(
        "Откройте *Надёжные сертификаты › Пользователь › Groundlog* и сверьте отпечаток.",
        "Open *Trusted credentials › User › Groundlog* and compare the fingerprint.",
    ),
)
_ANDROID_NOTE = Text(
    "Планшет может потребовать PIN-код экрана. Работайте в Chrome.", "The tablet may ask for a screen lock. Use Chrome."
)
_APPLE = (
    Text("Нажмите *Разрешить*, затем *Закрыть*.", "Tap *Allow*, then *Close*."),
    Text(
        "Откройте *Настройки › Профиль загружен*. В разделе *Более подробно* сверьте отпечаток и нажмите *Установить*.",
        "Open *Settings › Profile Downloaded*. Compare the fingerprint under *More Details*, then tap *Install*.",
    ),
    Text(
        "Откройте *Основные › Об этом устройстве › Доверие сертификатам* и включите *Groundlog*. "
        "Без этого профиль не действует.",
        "Open *General › About › Certificate Trust Settings* and turn on *Groundlog*. "
        "Without this the profile does nothing.",
    ),
)
_APPLE_NOTE = Text("Эта страница должна быть открыта в Safari.", "This page must be open in Safari.")
_COMPUTER = Text("Компьютер", "Computer")
_DESKTOP = (
    Text(
        "Windows: откройте файл, нажмите *Установить сертификат* и выберите хранилище "
        "*Доверенные корневые центры сертификации*.",
        "Windows: open the file, press *Install Certificate* and choose the store "
        "*Trusted Root Certification Authorities*.",
    ),
)
_DESKTOP_NOTE = Text(
    "macOS: добавьте файл в *Связку ключей* и выберите *Всегда доверять*. Linux: импортируйте его в настройках "
    "браузера как центр сертификации.",
    "macOS: add the file to *Keychain Access* and choose *Always Trust*. Linux: import it as an authority in the "
    "browser's settings.",
)
_FINGERPRINT = Text("Отпечаток SHA-256", "SHA-256 fingerprint")
_COMPARE = Text(
    "В настройках планшета и на экране у технадзора он должен быть одинаковым. Если нет, удалите сертификат.",
    "The tablet's settings and the supervisor's screen must show the same one. If not, remove the certificate.",
)
_SCOPE = Text("Сертификат действует только для адресов:", "The certificate is good for these addresses only:")
_DONE = Text("Готово?", "Done?")
_NEXT = Text(
    "Приложение должно открыться без предупреждений. Затем отсканируйте QR-код для входа.",
    "The app should open with no warning. Then scan the QR code for joining.",
)
_OPEN = Text("Открыть Groundlog", "Open Groundlog")


def render(authority: OwnAuthority, app_url: str, language: Language, user_agent: str) -> str:
    def say(text: Text) -> str:
        return re.sub(r"\*(.+?)\*", r"<b>\1</b>", escape(getattr(text, language), quote=False))

    def guide(title: str, steps: tuple[Text, ...], note: Text, *, shown: bool, saved: bool = True) -> str:
        # Safari offers a profile only for a certificate that is opened, not for one that is saved.
        link = f'<a class="button" href="{CERTIFICATE_PATH}"{" download" * saved}>{say(_DOWNLOAD)}</a>'
        items = "".join(f"<li>{item}</li>" for item in (link, *map(say, steps)))
        return (
            f"<details{' open' * shown}><summary>{title}</summary>"
            f'<ol>{items}</ol><p class="muted">{say(note)}</p></details>'
        )

    # Large tablets pose as computers: an iPad as a Mac, and Android as Linux.
    apple = any(word in user_agent for word in ("iPad", "iPhone", "Macintosh"))
    windows = "Windows" in user_agent
    other, other_name = ("en", "English") if language == "ru" else ("ru", "Русский")
    fingerprint = "\n".join(wrap(authority.fingerprint.replace(":", " "), 24))
    return f"""<!doctype html>
<html lang="{language}">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{say(_TITLE)} · Groundlog</title>
<link rel="icon" href="data:,">
<style>{_STYLE}</style>
<header><div><strong>Groundlog</strong><a href="?lang={other}" lang="{other}">{other_name}</a></div></header>
<main>
<h1>{say(_TITLE)}</h1>
<p>{say(_LEAD)}</p>
{guide("Android", _ANDROID, _ANDROID_NOTE, shown=not (apple or windows))}
{guide("iPad, iPhone", _APPLE, _APPLE_NOTE, shown=apple, saved=False)}
{guide(say(_COMPUTER), _DESKTOP, _DESKTOP_NOTE, shown=windows)}
<section>
<h2>{say(_FINGERPRINT)}</h2>
<code>{fingerprint}</code>
<p>{say(_COMPARE)}</p>
<p class="muted">{say(_SCOPE)} {escape(", ".join(authority.names))}</p>
</section>
<section>
<h2>{say(_DONE)}</h2>
<p>{say(_NEXT)}</p>
<a class="button quiet" href="{escape(app_url)}/">{say(_OPEN)}</a>
</section>
</main>
</html>
"""
