"""Writes the OpenAPI document, from which the app's types are made: python -m api.openapi FILE"""

import json
import sys
from pathlib import Path

from api.app import Application

if __name__ == "__main__":
    Path(sys.argv[1]).parent.mkdir(exist_ok=True)
    Path(sys.argv[1]).write_text(json.dumps(Application(with_demo=True).openapi()), encoding="utf-8")
