"""`check` on a megabyte of each format that repositories speak, beside one of `oai_dc`."""

import hashlib
import json
import re
from collections.abc import Iterator
from pathlib import Path

from .. import Bench, BenchError, Command, Cost, Table, corpus, megabytes, ratio, seconds
from ..bench import ROOT

EXAMPLES = {
    "OpenAIRE 4": "formats/openaire-4.xml",
    "DataCite XML": "formats/datacite.xml",
    "DataCite JSON": "formats/datacite.json",
    "RIOXX 2": "formats/rioxx-2.xml",
    "RIOXX 3": "formats/rioxx-3.xml",
    "ETD-MS": "formats/etd-ms.xml",
    "UKETD_DC": "formats/uketd.xml",
    "DSpace xoai": "formats/xoai.xml",
    "EPrints XML": "formats/eprints.xml",
    "MODS": "formats/mods.xml",
}
#: What stands before the root element.
PROLOG = re.compile(r"\A(\s*(<\?.*?\?>|<!--.*?-->))*\s*", re.DOTALL)
#: The words that get the record's number, so that no two records share a title, name or address.
NUMBERED = re.compile(r"(repo\.example/|10\.5555/|[Ss]eals|[Ss]ediment|creeks|Haddad|Verlaine)")


def run(bench: Bench) -> Iterator[Table]:
    counts = [bench.size(40_000), bench.size(4_000)]
    baseline = [bench.response(count, corpus.OAI_DC) for count in counts]
    sizes = [path.stat().st_size for path in baseline]
    columns = ["Format", "Records", "Time for a MB", "Time / `oai_dc`", "Peak memory"]
    table = Table(
        f"{megabytes(sizes[0])} of each format, in one file:",
        [*columns, "Memory / that on a tenth"],
    )
    inputs = {"`oai_dc`": baseline}
    inputs |= {name: [copies(bench, path, n) for n in sizes] for name, path in EXAMPLES.items()}
    large = bench.compare(*(check(bench, paths[0]) for paths in inputs.values()))
    records = [checked(cost, paths[0]) for cost, paths in zip(large, inputs.values(), strict=True)]
    small = bench.compare(*(check(bench, paths[1]) for paths in inputs.values()), runs=1)
    for (name, paths), cost, tenth, count in zip(
        inputs.items(), large, small, records, strict=True
    ):
        per_byte = cost.seconds / paths[0].stat().st_size
        table.add(
            name,
            f"{count:,}",
            seconds(per_byte * 1e6),
            ratio(per_byte / (large[0].seconds / sizes[0])),
            megabytes(cost.peak_bytes),
            ratio(cost.peak_bytes / tenth.peak_bytes),
        )
    yield table


def check(bench: Bench, path: Path) -> Command:
    return Command([bench.offprint, "check", "--format=json", path], exits=(0, 1))


def checked(cost: Cost, path: Path) -> int:
    """How many records were checked, which must be all that the file has."""
    text = path.read_text("utf-8")
    expected = text.count("<header>") + text.count('"type": "dois"')
    found = int(json.loads(cost.output.read_text("utf-8"))["summary"]["records"])
    if found != expected:
        raise BenchError(f"check found {found} records in {path}, not {expected}")
    return found


def copies(bench: Bench, example: str, size: int) -> Path:
    """A response of about `size` bytes with numbered copies of an example."""
    source = ROOT / "examples" / example
    record = PROLOG.sub("", source.read_text("utf-8"))
    if source.suffix == ".json":
        start, between, end = '{"data": [\n', ",\n", "]}\n"
        item = f'{{"type": "dois", "attributes": {record}}}'
    else:
        start = '<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n<ListRecords>\n'
        between, end = "\n", "</ListRecords>\n</OAI-PMH>\n"
        header = "<header><identifier>oai:repo.example/</identifier></header>"
        item = f"<record>\n{header}\n<metadata>\n{record}</metadata>\n</record>"

    def write(path: Path) -> None:
        numbers = range(max(1, size // len(item.encode())))
        items = (NUMBERED.sub(rf"\g<1>{letters(number)}", item) for number in numbers)
        path.write_text(start + between.join(items) + end, "utf-8")

    edition = hashlib.sha256((item + NUMBERED.pattern).encode()).hexdigest()[:8]
    return bench.cached(f"{source.stem}-{edition}-{size}{source.suffix}", write)


def letters(number: int) -> str:
    """A number in letters, since a digit in a name would be a finding."""
    return str(number).translate(str.maketrans("0123456789", "aeioulmnrs"))
