"""Keeps the figures in the manual those of the latest run."""

from .bench import ROOT
from .measure import BenchError

PAGE = ROOT / "docs" / "benchmarks.md"
END = "<!-- end -->"


def record(name: str, figures: str) -> None:
    """Replaces what stands between the marks of a benchmark."""
    mark = f"<!-- {name} -->"
    before, _, rest = PAGE.read_text("utf-8").partition(mark)
    _, end, after = rest.partition(END)
    if not end:
        raise BenchError(f"{PAGE} has no {mark} with an {END} after it")
    PAGE.write_text(f"{before}{mark}\n{figures}{END}{after}", "utf-8")
