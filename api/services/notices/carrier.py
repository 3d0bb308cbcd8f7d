"""All that knows Apprise. It is imported on first use, as it is slow to load."""

import logging
import re
from typing import Any
from urllib.parse import unquote

from api.services.notices.wording import Message
from calc.base.problems import quoted, unfit
from calc.base.text import Text

PATIENCE_SECONDS = 10

_WAYS = {"mailto": "email", "mailtos": "email", "tgram": "telegram", "json": "webhook", "jsons": "webhook"}
# Apprise's other options read files on the server, turn text into markup, or send more than once.
_OPTIONS = {
    "email": re.compile("to|from|name|reply|smtp|mode|user|pass|verify"),
    "telegram": re.compile("to|topic|silent"),
    "webhook": re.compile("verify|[-+:].+"),
}

_NO_LINK = Text("нет связи с сервером получателя", "the receiving server cannot be reached")
_ANSWERED = Text("сервер получателя ответил ошибкой {code}", "the receiving server answered with error {code}")
_CAUSES = {
    r"\(53[045], ": Text("почтовый сервер не принял логин или пароль", "the mail server refused the login or password"),
    "CERTIFICATE_VERIFY_FAILED": Text("сертификат сервера не прошёл проверку", "the server's certificate is not valid"),
    r"\[SSL|STARTTLS extension": Text("не подходит способ шифрования", "the kind of encryption does not suit"),
    r"Sending email to|\([45]\d\d, ": Text("почтовый сервер не принял письмо", "the mail server refused the letter"),
    "chat not found": Text("чат не найден: добавьте в него бота", "the chat is not found: add the bot to it"),
}

# Apprise tells the cause of a failure only in its debug log, which also holds secrets and so goes no further.
_apprise_log = logging.getLogger("apprise")
_apprise_log.setLevel(logging.DEBUG)
_apprise_log.propagate = False


def way_of(url: str) -> str | None:
    return _WAYS.get(url.partition("://")[0].lower())


def vetted(url: str) -> str:
    """Refuses a URL that notices cannot go to, with no use of the network. Returns it without its secrets."""
    way = way_of(url)
    if way is None:
        raise unfit("должен начинаться с {schemes}", "must start with one of {schemes}", schemes=_schemes())
    if re.search(r"[\s#]", url):
        raise unfit("пробел пишется как %20, а # — как %23", "a space must be written as %20, and # as %23")
    for option in filter(None, re.split("[&;]", url.partition("?")[2])):
        if not _OPTIONS[way].fullmatch(name := unquote(option.partition("=")[0])):
            raise unfit("параметр {name} не поддерживается", "the option {name} is not supported", name=quoted(name))
    service = _service(url)
    if service is None or not 0 < (service.port or 1) < 2**16:
        raise unfit("адрес не разобран: проверьте каждую его часть", "the address cannot be read: check each part")
    if way == "webhook":
        return f"{service.schema}://{service.host}{f':{service.port}' if service.port else ''}/…"
    # If one of several failed, the retry would repeat the message to the others.
    if len(service.targets) != 1:
        raise unfit("нужен ровно один верно записанный получатель", "needs exactly one well-formed recipient")
    if way == "telegram":
        return f"tgram://…/{service.targets[0][0]}"
    return f"{service.schema}://…@{service.smtp_host}/{service.targets[0][1]}"


def _schemes() -> str:
    return ", ".join(f"{scheme}://" for scheme in _WAYS)


def _service(url: str) -> Any:
    from apprise import Apprise, AppriseAsset

    options = f"cto={PATIENCE_SECONDS}&rto={PATIENCE_SECONDS}" + ("" if way_of(url) == "telegram" else "&format=text")
    # A redirect turns a POST into a GET, which would count as delivered with the message lost.
    asset = AppriseAsset(app_id="Groundlog", app_desc="Groundlog", http_redirects=False, async_mode=False)
    try:
        return Apprise.instantiate(f"{url}{'&' if '?' in url else '?'}{options}", asset=asset)
    except (ValueError, IndexError):  # some of its parsers raise on a URL that is cut short
        return None


def send(url: str, message: Message) -> Text | None:
    """The cause, if it was not delivered. It is in our own words, as Apprise's may quote a secret."""
    from apprise import Apprise, NotifyFormat

    carrier = Apprise()
    carrier.add(_service(url))
    with carrier.notify(message.body, message.title, body_format=NotifyFormat.TEXT, log_level=logging.DEBUG) as result:
        if result:
            return None
        said = "\n".join(
            entry.message
            for entry in result.logs()
            if entry.level != "DEBUG" or entry.message.startswith("Socket Exception")
        )
    if known := next((cause for sign, cause in _CAUSES.items() if re.search(sign, said)), None):
        return known
    status = re.search(r"error=(\d+)", said)
    return _ANSWERED.format(code=status[1]) if status else _NO_LINK
