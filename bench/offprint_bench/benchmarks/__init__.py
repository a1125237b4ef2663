"""The benchmarks. Each module has a docstring and `run(bench: Bench) -> Iterator[Table]`."""
