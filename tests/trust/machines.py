"""Real servers on loopback, and the harm that a test can do them."""

import json
import os
import resource
import socket
import subprocess
import sys
import threading
import time
from contextlib import contextmanager, suppress

import httpx2
import psutil

from tests.api.support import ROOT
from tests.postgresql import start_postgresql

PATIENCE_SECONDS = 240


def until(condition, what):
    give_up = time.monotonic() + PATIENCE_SECONDS
    while not (found := condition()):
        assert time.monotonic() < give_up, f"gave up waiting for {what}"
        time.sleep(0.05)
    return found


class Machine:
    """`groundlog serve`. It keeps its port, and all that it printed, from one start to the next."""

    def __init__(self, settings, *arguments, token=None):
        # Bound and never listening, which keeps the port from everyone but a server while there is none.
        self._place = socket.socket()
        self._place.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
        self._place.bind(("127.0.0.1", 0))
        self.port = self._place.getsockname()[1]
        self._arguments = ["serve", "--data", settings.data, "--port", str(self.port), *arguments]
        self._variables = {"GROUNDLOG_DATABASE_URL": settings.database_url or "", "GROUNDLOG_BACKUP_HOURS": "0"}
        self.process, self._readers, self.stdout, self.stderr = None, [], [], []
        self.api = self.client({"Authorization": f"Bearer {token}"} if token else {})

    def client(self, headers):
        """It holds no connection between requests, since the server may be killed."""
        return httpx2.Client(
            base_url=f"http://127.0.0.1:{self.port}/api/v1",
            headers=headers,
            limits=httpx2.Limits(max_connections=None, max_keepalive_connections=0),
            timeout=PATIENCE_SECONDS,
            trust_env=False,
            verify=False,  # there is no TLS, and loading the authorities is slow
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self.api.close()
        self._place.close()

    def start(self, **variables):
        command = [sys.executable, "-m", "tests.trust.launch", *self._arguments]
        environment = os.environ | self._variables | variables
        self.process = subprocess.Popen(
            command, cwd=ROOT, env=environment, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8"
        )
        for pipe, lines in ((self.process.stdout, self.stdout), (self.process.stderr, self.stderr)):
            self._readers.append(threading.Thread(target=_collect, args=(pipe, lines), daemon=True))
            self._readers[-1].start()
        return self

    def ready(self):
        def answers():
            assert self.process.poll() is None, "".join(self.stderr)
            with suppress(httpx2.TransportError):
                return self.health().is_success

        until(answers, "the server")
        return self

    def health(self):
        return self.api.send(httpx2.Request("GET", self.api.base_url.join("/healthz")))  # with no token

    def kill(self):
        self.process.kill()
        self.process.wait()

    def stop(self):
        if self.process:
            self.process.terminate()
            try:
                self.process.wait(PATIENCE_SECONDS)
            finally:
                self.kill()
        for reader in self._readers:
            reader.join(PATIENCE_SECONDS)

    @contextmanager
    def files_limited_to(self, size):
        """A full disk, for this process alone: a write past this size fails in any file."""
        before = resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE)
        resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, (size, before[1]))
        try:
            yield
        finally:
            resource.prlimit(self.process.pid, resource.RLIMIT_FSIZE, before)

    def logged(self, **wanted):
        """Every line must be JSON."""
        return [line for line in map(json.loads, list(self.stderr)) if wanted.items() <= line.items()]


def _collect(pipe, lines):
    with pipe:
        for line in pipe:
            lines.append(line)


class OwnPostgresql:
    """One that no other test uses. It is set to confirm commits long before it writes them."""

    def __init__(self, server):
        self._server = server
        self.url = server.get_uri()
        self._control("stop", "--mode=fast")
        with (server.pgdata / "postgresql.conf").open("a") as settings:
            settings.write("fsync = off\nsynchronous_commit = off\nwal_writer_delay = 10s\n")
        server.ensure_postgres_running()

    def _control(self, *arguments):
        command = [self._server.bin_path / "pg_ctl", "--wait", "--pgdata", self._server.pgdata, *arguments]
        subprocess.run(command, user=self._server.system_user, cwd="/", check=True, capture_output=True)

    @contextmanager
    def crashed(self):
        self._control("stop", "--mode=immediate")
        try:
            yield
        finally:
            self._server.ensure_postgres_running()

    @contextmanager
    def hung(self):
        postmaster = psutil.Process(self._server.get_pid())
        postmaster.suspend()
        children = postmaster.children()
        try:
            for child in children:
                with suppress(psutil.NoSuchProcess):
                    child.suspend()
            yield
        finally:
            for process in (*children, postmaster):
                with suppress(psutil.NoSuchProcess):
                    process.resume()


@contextmanager
def own_postgresql():
    with start_postgresql() as server:
        yield OwnPostgresql(server)
