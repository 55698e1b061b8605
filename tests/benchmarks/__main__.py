"""``python course.py benchmark [NAME ...]``: results are ratios to baselines in the same run."""

import argparse
import importlib
import os
import pkgutil
import platform
from pathlib import Path

if __name__ == "__main__":
    # One thread for both sides of a ratio: idle BLAS threads spin, and would be counted as work.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    modules = pkgutil.iter_modules([str(Path(__file__).parent)])
    known = [module.name for module in modules if not module.name.startswith("_")]
    parser = argparse.ArgumentParser(prog="python course.py benchmark")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"any of {', '.join(known)}")
    names = parser.parse_args().names or known
    if unknown := set(names) - set(known):
        parser.error(f"no benchmark {unknown.pop()}; choose from {', '.join(known)}")
    print(f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()}")
    for name in names:
        print(f"\n{name}", flush=True)
        importlib.import_module(f"tests.benchmarks.{name}").main()
