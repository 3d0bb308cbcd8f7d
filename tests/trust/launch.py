"""`groundlog`, with notices looked for often, and with the mishaps that its environment names."""

import os
import signal
from pkgutil import resolve_name

from api.cli import main
from api.services import worker

LEAKED = "json://robot:hunter2@hooks.example/T0KEN?key=K3Y#FRAGMENT"


def follow(function_name, mishap):
    module, name = function_name.split(":")
    function = resolve_name(function_name)

    def followed(*arguments):
        function(*arguments)
        mishap()

    setattr(resolve_name(module), name, followed)


def break_down():
    raise RuntimeError(f"cannot reach {LEAKED}\nat all")


if __name__ != "tests.trust.launch":  # in the server, and again in each of its workers
    worker.PERIOD_SECONDS = 0.3
    if function_name := os.environ.get("KILLED_AFTER"):
        follow(function_name, lambda: os.kill(os.getpid(), signal.SIGKILL))
    if function_name := os.environ.get("BROKEN_AFTER"):
        follow(function_name, break_down)

if __name__ == "__main__":
    main()
