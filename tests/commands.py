"""`tambak`, run in a process of its own as a user runs it."""

import json
import subprocess
import sys
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent


def start(*arguments):
    command = [sys.executable, "-m", "groundstation", *map(str, arguments)]
    return subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.PIPE, encoding="utf-8")


def finish(process):
    """Its exit status, its JSON and its messages."""
    try:
        printed, messages = process.communicate(timeout=600)
    finally:
        process.kill()
    assert "Traceback" not in messages and "Please report" not in messages, messages
    return process.returncode, json.loads(printed), messages


def tambak(*arguments):
    return finish(start(*arguments, "--json"))


@contextmanager
def served(*arguments):
    """The address of a running `tambak sim`."""
    process = start("sim", *arguments)
    try:
        address = process.stdout.readline().strip()
        assert address, process.stderr.read()
        yield address
    finally:
        process.terminate()
        process.communicate(timeout=30)
