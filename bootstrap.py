"""Sets up .venv if need be, and then runs as4cert or its tests. Needs only Python 3.11.

python bootstrap.py run [ARGUMENT...]    or any other as4cert command
python bootstrap.py test [ARGUMENT...]   the arguments go to pytest
python bootstrap.py lint
python bootstrap.py bench [NAME...]      the benchmarks of docs/speed.md
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent
VENV = ROOT / ".venv"
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = str(SCRIPTS / "python")
CHECKS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy"], ["lint-imports"])
NEEDS = (
    "It needs to write to this folder, Python's venv module, and a package index that pip can"
    " reach.\ndocs/getting-started.md shows how to install elsewhere."
)


def install(extra: str) -> None:
    pins = ROOT / "constraints.txt"
    wanted = hashlib.sha256(b"".join(f.read_bytes() for f in (ROOT / "pyproject.toml", pins)))
    wanted.update(bytes(ROOT))  # an editable install does not survive a move
    stamp = VENV / f"installed{extra}"
    if stamp.exists() and stamp.read_text() == wanted.hexdigest():
        return
    print(f"Installing into {VENV} ...", file=sys.stderr, flush=True)
    venv.create(VENV, with_pip=True)
    pip = [PYTHON, "-m", "pip", "install", "--quiet", "--disable-pip-version-check"]
    command = [*pip, "--constraint", pins.name, "--editable", f".{extra}"]
    subprocess.run(command, cwd=ROOT, check=True, stdout=sys.stderr)
    # pip does this for all but editable installs. Where Python keeps no cache, it saves a second.
    subprocess.run([PYTHON, "-m", "compileall", "-q", "harness", "steps"], cwd=ROOT, check=True)
    stamp.write_text(wanted.hexdigest())


def call(command: list[str], folder: Path | None = None) -> int:
    process = subprocess.Popen(command, cwd=folder)
    while True:
        try:
            return process.wait()
        except KeyboardInterrupt:
            continue  # the child got it too, and is writing its report


def main(arguments: list[str]) -> int:
    if not arguments or arguments[0] in ("-h", "--help"):
        print(__doc__, file=sys.stdout if arguments else sys.stderr)
        return 0 if arguments else 2
    try:
        install("[dev]" if arguments[0] in ("test", "lint") else "")
    except (subprocess.CalledProcessError, OSError) as error:
        print(f"The set-up failed: {error}\n{NEEDS}", file=sys.stderr)
        return 2
    if arguments[0] == "test":
        call([PYTHON, "-m", "interop.peers"], ROOT / "tests")  # a test says what it then lacks
        workers = f"-n{(os.cpu_count() or 1) + 2}"  # many tests mostly wait for a product
        return call([PYTHON, "-m", "pytest", workers, "--dist=worksteal", *arguments[1:]], ROOT)
    if arguments[0] == "lint":
        return max(call([str(SCRIPTS / tool), *rest], ROOT) for tool, *rest in CHECKS)
    if arguments[0] == "bench":
        return call([PYTHON, "-m", "benchmarks", *arguments[1:]], ROOT)
    return call([PYTHON, "-m", "as4cert", *arguments])


if __name__ == "__main__":
    if sys.version_info < (3, 11):  # noqa: UP036 - this file is what an older Python meets first
        sys.exit("as4cert needs Python 3.11 or later.")
    sys.exit(main(sys.argv[1:]))
