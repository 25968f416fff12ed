#!/usr/bin/env python3
"""A menu on an MTV121 that sets a monitor's brightness and contrast over DDC/CI.

It takes the terminal's arrow keys, or lines such as `right` on its standard input.
"""

import argparse
import json
import shlex
import subprocess
import sys
import threading
from pathlib import Path
from typing import IO

CONTROLS = ("brightness", "contrast")


def vcp(monitor: list[str], *words: str) -> str:
    command = ["mtvctl", "vcp", *words, *monitor]
    return subprocess.run(command, check=True, stdout=subprocess.PIPE, text=True).stdout


def pass_on_keys(menu: IO[str]) -> None:
    with menu:
        for line in sys.stdin:
            menu.write(line)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--osd", default="--sim", help="the chip's flags, such as --osd='--bus 9'")
    parser.add_argument("--monitor", default="--sim", help="the monitor's, such as --monitor='--bus 2'")
    arguments = parser.parse_args()
    monitor = shlex.split(arguments.monitor)
    values = {name: json.loads(vcp(monitor, "get", name, "--json"))["value"] for name in CONTROLS}

    screen = Path(__file__).with_name("menu.toml")
    command = ["mtvctl", "osd", "show", str(screen), "--live", *shlex.split(arguments.osd)]
    pipe = subprocess.PIPE
    with subprocess.Popen(command, stdin=pipe, stdout=pipe, text=True, bufsize=1) as menu:
        assert menu.stdin and menu.stdout
        print(json.dumps(values), file=menu.stdin)
        if not sys.stdin.isatty():
            threading.Thread(target=pass_on_keys, args=[menu.stdin], daemon=True).start()
        for line in menu.stdout:
            name, _, value = line.strip().partition("=")
            if name in CONTROLS:
                vcp(monitor, "set", name, value)
            elif name == "quit":
                menu.stdin.close()
    return menu.returncode


if __name__ == "__main__":
    try:
        sys.exit(main())
    except subprocess.CalledProcessError as error:
        # mtvctl has said what went wrong.
        sys.exit(error.returncode)
