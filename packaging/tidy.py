#!/usr/bin/python3
"""Runs clang-tidy on the sources named on standard input: `folders` as the unity build groups them, or `files`."""

import json
import os
import re
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

BUILD = Path("build/lint")
# Unlike Debian's default version it skips system headers, which makes it five times quicker.
TIDY = "clang-tidy-22"
# These flags of instrumented targets are errors to clang.
GCC_ONLY = re.compile(r" -fno-(ipa-icf|optimize-strlen)\b")


def configure(grouping: str) -> list[Path]:
    """Writes the compile commands and moc's files, compiling nothing. Returns the translation units."""
    unity = "ON" if grouping == "folders" else "OFF"
    subprocess.run(["cmake", "--preset", "lint", f"-DWHITTLE_UNITY={unity}"], check=True, stdout=subprocess.DEVNULL)
    targets = subprocess.run(["ninja", "-C", BUILD, "-t", "targets", "all"], check=True, capture_output=True, text=True)
    if generators := re.findall(r"^([\w-]+_autogen):", targets.stdout, re.MULTILINE):
        subprocess.run(["ninja", "--quiet", "-C", BUILD, *generators], check=True)
    # clang-tidy would check a source again for each target that has it.
    commands = {entry["file"]: entry for entry in json.loads((BUILD / "compile_commands.json").read_text())}
    for entry in commands.values():
        entry["command"] = GCC_ONLY.sub("", entry["command"])
    (BUILD / "once").mkdir(exist_ok=True)
    (BUILD / "once/compile_commands.json").write_text(json.dumps(list(commands.values())))
    return [Path(file) for file in commands]


def members(unit: Path) -> set[Path]:
    if unit.parent.name != "Unity":
        return {unit.resolve()}
    return {Path(name).resolve() for name in re.findall(r'#include "(.*)"', unit.read_text())}


def check(unit: Path) -> bool:
    words = [TIDY, "--quiet", f"-p={BUILD}/once", "--extra-arg=-Wno-unknown-warning-option", str(unit)]
    if unit.parent.name == "Unity":
        words += ["--config-file=.clang-tidy", "--checks=-bugprone-suspicious-include"]
    start = time.monotonic()
    done = subprocess.run(words, capture_output=True, text=True, errors="replace")
    findings = done.stdout + done.stderr if done.returncode != 0 else ""
    print(f"clang-tidy {time.monotonic() - start:3.0f} s  {os.path.relpath(unit)}\n{findings}", end="", flush=True)
    return done.returncode == 0


def main() -> int:
    wanted = {Path(name).resolve() for name in sys.stdin.read().splitlines()}
    if not wanted:
        return 0
    units = {unit: members(unit) for unit in configure(sys.argv[1]) if members(unit) & wanted}
    # For a source that no target has, clang-tidy borrows the flags of its nearest neighbour.
    units.update({source: {source} for source in sorted(wanted.difference(*units.values()))})
    largest_first = sorted(units, key=lambda unit: -len(units[unit]))
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(check, largest_first))) else 1


if __name__ == "__main__":
    sys.exit(main())
