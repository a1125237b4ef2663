"""Runs benchmarks, and prints their tables as Markdown."""

import argparse
import importlib
import os
import pkgutil
import platform
import subprocess
import sys
from pathlib import Path
from types import ModuleType

from . import Bench, BenchError, benchmarks, manual
from .bench import ROOT


def discover() -> dict[str, ModuleType]:
    names = (module.name for module in pkgutil.iter_modules(benchmarks.__path__))
    return {name: importlib.import_module(f"{benchmarks.__name__}.{name}") for name in names}


def parse_arguments(known: dict[str, ModuleType]) -> argparse.Namespace:
    lines = (f"  {name:10} {(m.__doc__ or '').splitlines()[0]}" for name, m in known.items())
    parser = argparse.ArgumentParser(
        prog="bench/run",
        description=__doc__,
        epilog="benchmarks:\n" + "\n".join(lines),
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    parser.add_argument("names", nargs="*", metavar="NAME", help="a benchmark (default: all)")
    parser.add_argument("--offprint", type=Path, help="the binary (default: build a release)")
    parser.add_argument("--wheel", type=Path, help="the Python package (default: build one)")
    parser.add_argument("--runs", type=int, default=3, help="runs of each command (default: 3)")
    parser.add_argument("--scale", type=float, default=1, help="a factor on the size of all inputs")
    parser.add_argument("--record", action="store_true", help="put the tables in the manual too")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(known):
        parser.error(f"no benchmark is called {name}; choose from {', '.join(known)}")
    if arguments.runs < 1 or arguments.scale <= 0:
        parser.error("--runs and --scale must be above 0")
    return arguments


def build() -> Path:
    subprocess.run(["cargo", "build", "--release", "--locked"], cwd=ROOT, check=True)
    return ROOT / os.environ.get("CARGO_TARGET_DIR", "target") / "release" / "offprint"


def hardware() -> str:
    cpuinfo = Path("/proc/cpuinfo")
    lines = cpuinfo.read_text().splitlines() if cpuinfo.exists() else []
    models = (line.split(":")[1].strip() for line in lines if line.startswith("model name"))
    memory = os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES") / 2**30
    processor = next(models, platform.machine())
    return f"{processor}, {os.cpu_count()} cores, {memory:.0f} GiB, {platform.system()}"


def main() -> None:
    known = discover()
    arguments = parse_arguments(known)
    folder = Path(os.environ.get("OFFPRINT_BENCH_DIR", ROOT / "target" / "bench")).resolve()
    binary = (arguments.offprint or build()).resolve()
    bench = Bench(binary, arguments.wheel, folder, arguments.runs, arguments.scale)
    scale = f"--scale {arguments.scale:g} " * (arguments.scale != 1)
    try:
        for name in arguments.names or known:
            command = f"`bench/run --runs {arguments.runs} {scale}{name}`"
            parts = [f"{command} on {hardware()}; load {os.getloadavg()[0]:.1f} at the start.\n"]
            print(parts[0])
            for table in known[name].run(bench):
                parts.append(str(table))
                print(table, flush=True)
            if arguments.record:
                manual.record(name, "\n".join(parts))
    except BenchError as error:
        sys.exit(f"bench: {error}")


main()
