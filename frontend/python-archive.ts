/**
 * Packs Python's standard library and `calc` into the one archive that the worker starts from. The modules that it
 * imports go in as bytecode: a browser keeps none, and compiling them would be most of every start.
 */

import { mkdirSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { loadPyodide } from "pyodide";
import type { Plugin } from "vite";

const CALC = resolve("../calc");

/** Run by Pyodide itself, since bytecode suits only the Python that made it. */
const PACK = `
import sys
sys.path.insert(0, "/source")
import calc.replica
imported = {getattr(module, "__file__", None) for module in sys.modules.values()}

import py_compile
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

library = ZipFile(next(path for path in sys.path if path.endswith(".zip")))
files = [(library.filename, name, library.read(name)) for name in library.namelist()]
files += [("/source", str(f.relative_to("/source")), f.read_bytes()) for f in sorted(Path("/source").rglob("*.py"))]
with ZipFile("/python.zip", "w") as archive:
    for folder, name, content in files:
        if f"{folder}/{name}" in imported:
            Path("/module.py").write_bytes(content)
            unchecked = py_compile.PycInvalidationMode.UNCHECKED_HASH
            py_compile.compile("/module.py", "/module.pyc", name, doraise=True, invalidation_mode=unchecked)
            name, content = f"{name}c", Path("/module.pyc").read_bytes()
        archive.writestr(ZipInfo(name), content, ZIP_DEFLATED)  # undated, so that its name changes only with the code
`;

async function pack(): Promise<void> {
  const python = await loadPyodide({ env: { PYTHONHASHSEED: "0" } });
  python.mountNodeFS("/source/calc", CALC);
  python.runPython(PACK);
  mkdirSync("generated", { recursive: true });
  writeFileSync("generated/python.zip", python.FS.readFile("/python.zip"));
}

export const pythonArchive: Plugin = {
  name: "python-archive",
  buildStart: pack,
  configureServer({ watcher, ws, config }) {
    watcher.add(CALC).on("change", (file) => {
      if (!file.endsWith(".py")) return;
      pack().then(
        () => ws.send({ type: "full-reload" }),
        (error) => config.logger.error(String(error)),
      );
    });
  },
};
