"""Work on a file is done in a process of its own, so that a large or a broken one cannot stall or end the server."""

import gc
import multiprocessing
import sys
import threading
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from api.errors import RefusedError, TooLargeError, UnavailableError
from calc.problems import InputError

T = TypeVar("T")

MOST_SECONDS = 120
_MOST_MEMORY = 3 << 30
_WAIT_FOR_TURN_S = 60
# The server that forks the processes starts once, so it loads all that any of them will need.
_ALSO_LOADED = {"api.services.uploads.importing"}
_turns = threading.BoundedSemaphore(2)


def apart(work: Callable[..., T], *arguments: object) -> T:
    if not _turns.acquire(timeout=_WAIT_FOR_TURN_S):
        raise UnavailableError(
            "сервер занят другими файлами; повторите позже", "the server is busy with other files; try again later"
        )
    try:
        outcome, value = _run(work, arguments)
    finally:
        _turns.release()
    if outcome == "done":
        result: T = value
        return result
    status, problems = value
    error = InputError(*problems) if status is None else RefusedError("", "")
    if isinstance(error, RefusedError):
        error.status, error.problems = status, problems
    raise error


def _run(work: Callable[..., Any], arguments: tuple[object, ...]) -> tuple[str, Any]:
    context: Any = multiprocessing.get_context("spawn" if sys.platform == "win32" else "forkserver")
    if sys.platform != "win32":
        context.set_forkserver_preload([work.__module__, *_ALSO_LOADED.intersection(sys.modules)])
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_serve, args=(theirs, work, arguments), daemon=True)
    with ours:
        with theirs:
            process.start()
        try:
            if not ours.poll(MOST_SECONDS):
                raise TooLargeError(
                    "файл не прочитан за {n} с; разделите его",
                    "the file was not read in {n} s; split it",
                    n=MOST_SECONDS,
                )
            answer: tuple[str, Any] = ours.recv()
        except EOFError:
            raise InputError(
                *RefusedError(
                    "файл повреждён или слишком велик для чтения", "the file is damaged, or too large to read"
                ).problems
            ) from None
        finally:
            process.kill()
            process.join()
    return answer


def _serve(pipe: Connection, work: Callable[..., Any], arguments: tuple[object, ...]) -> None:
    if sys.platform == "linux":
        import os
        import resource

        os.nice(5)
        _, ceiling = resource.getrlimit(resource.RLIMIT_DATA)
        resource.setrlimit(resource.RLIMIT_DATA, (_MOST_MEMORY if ceiling < 0 else min(_MOST_MEMORY, ceiling), ceiling))
    gc.disable()  # it lives for one file, and would only walk the same rows again and again
    try:
        pipe.send(("done", work(*arguments)))
    except InputError as error:
        pipe.send(("refused", (getattr(error, "status", None), error.problems)))
