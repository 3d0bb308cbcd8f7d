"""Installs Groundlog into a new environment outside the checkout, and checks that its demo serves the app."""

import re
import socket
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import httpx2


def try_install(requirement: str, folder: Path) -> None:
    subprocess.run(["uv", "venv", "--quiet", "--python", sys.executable, folder], check=True)
    subprocess.run(["uv", "pip", "install", "--quiet", "--python", folder, requirement], check=True, cwd=folder)
    with socket.create_server(("127.0.0.1", 0)) as listener:
        port = listener.getsockname()[1]
    with subprocess.Popen([folder / "bin/groundlog", "demo", "--port", str(port)], cwd=folder) as demo:
        try:
            with httpx2.Client(base_url=f"http://127.0.0.1:{port}", trust_env=False) as client:
                _look_around(client)
        finally:
            demo.terminate()


def _look_around(client: httpx2.Client) -> None:
    for _ in range(120):
        try:
            client.get("/healthz").raise_for_status()
            break
        except httpx2.ConnectError:
            time.sleep(0.5)
    assets = re.findall(r'"(/assets/[^"]+)"', client.get("/").raise_for_status().text)
    assert assets, "the page names no built files"
    for asset in assets:
        client.get(asset).raise_for_status()
    client.post("/api/v1/demo/session", json={"role": "viewer"}).raise_for_status()
    assert client.get("/api/v1/sites/demo/findings").json()["findings"], "the demo has no findings"


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        try_install(sys.argv[1], Path(scratch))
