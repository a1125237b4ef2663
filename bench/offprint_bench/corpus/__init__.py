"""Invented records of an institutional repository, with faults whose findings are known.

A record depends on its number alone, so a small corpus is the start of every larger one.
"""

from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path

from . import epdcx, oai_dc
from .works import Fault, Work, fault_of, work

DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
FILES_IN_A_FOLDER = 1000


@dataclass(frozen=True)
class Syntax:
    """A way to write works."""

    name: str
    write: Callable[[Work], str]
    #: The rule that each fault breaks once. The others are no faults in this syntax's profile.
    rules: Mapping[Fault, str]

    def planted(self, count: int) -> Counter[str]:
        """How many findings each rule has among the first `count` records."""
        faults = map(fault_of, range(count))
        return Counter(self.rules[fault] for fault in faults if fault and fault in self.rules)


EPDCX = Syntax("epdcx", epdcx.write, epdcx.RULES)
OAI_DC = Syntax("oai_dc", oai_dc.write, oai_dc.RULES)


def write_response(path: Path, syntax: Syntax, count: int) -> None:
    with path.open("w", encoding="utf-8") as file:
        file.write(
            f'{DECLARATION}<OAI-PMH xmlns="http://www.openarchives.org/OAI/2.0/">\n'
            "<responseDate>2025-01-01T00:00:00Z</responseDate>\n"
            f'<request verb="ListRecords" metadataPrefix="{syntax.name}">'
            "https://repo.example/oai</request>\n<ListRecords>\n"
        )
        for record in map(work, range(count)):
            file.write(
                f"<record>\n<header><identifier>oai:repo.example:{record.number}</identifier>"
                f"<datestamp>{record.modified}</datestamp></header>\n"
                f"<metadata>\n{syntax.write(record)}</metadata>\n</record>\n"
            )
        file.write("</ListRecords>\n</OAI-PMH>\n")


def write_folder(path: Path, syntax: Syntax, count: int) -> None:
    for number in range(count):
        folder = path / f"{number // FILES_IN_A_FOLDER:03}"
        folder.mkdir(parents=True, exist_ok=True)
        (folder / f"{number:06}.xml").write_text(DECLARATION + syntax.write(work(number)), "utf-8")
