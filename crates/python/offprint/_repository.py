"""A folder that keeps records."""

from __future__ import annotations

import datetime
import pathlib
from collections.abc import Iterable

from _offprint import native
from offprint import _operations
from offprint._inputs import Copies, Input, Names, Path, Sorted, Sorts, arguments
from offprint._messages import warn
from offprint._outcomes import Harvested, Loaded, Removed, typed
from offprint._results import Answer


class Repository(Sorts):
    """A folder that keeps records, with an index for queries. The first load or harvest makes it.

    It is an input for `check`, `convert`, `query` and `read`, and the command's `--repo` opens the
    same folder. Any number of threads and processes can read it while one writes.
    """

    folder: pathlib.Path

    def __init__(self, folder: Path) -> None:
        self.folder = pathlib.Path(folder).absolute()

    def __repr__(self) -> str:
        return f"offprint.Repository({str(self.folder)!r})"

    def _sorted(self) -> Sorted:
        return Sorted("repository", "", self.folder)

    def load(
        self,
        *inputs: Input,
        fix: bool = False,
        require_valid: bool = False,
        profile: str | None = None,
        shapes: Input | None = None,
        infer: Names = None,
        with_: Names = None,
        ignore: Names = None,
        only: Names = None,
        from_: str | None = None,
        resolve: Copies = None,
        config: Path | None = None,
        no_config: bool = False,
    ) -> Loaded:
        """Checks records and stores them, each in place of the one with its identifier.

        Args:
            fix: Apply the safe fixes before a record is checked and stored.
            require_valid: Refuse a record that has an error.

        The other options are those of `offprint.check`.

        Raises:
            RepositoryError: The folder cannot be written, or another writer is at work.
        """
        return Loaded(**typed(native.load(self.folder, arguments(locals()))))

    def harvest(
        self,
        url: str,
        *,
        prefix: str | None = None,
        set: str | None = None,
        all: bool = False,
        prune: bool = False,
        from_date: str | datetime.date | None = None,
        until_date: str | datetime.date | None = None,
        overlap: datetime.timedelta | None = None,
        timeout: float | None = None,
        retries: int | None = None,
        fix: bool = False,
        require_valid: bool = False,
        profile: str | None = None,
        shapes: Input | None = None,
        infer: Names = None,
        with_: Names = None,
        ignore: Names = None,
        only: Names = None,
        resolve: Copies = None,
        config: Path | None = None,
        no_config: bool = False,
    ) -> Harvested:
        """Fetches records over OAI-PMH, and later only what has changed.

        Args:
            url: The base URL of the provider. A bearer token is read from OFFPRINT_TOKEN.
            all: Fetch every record again.
            prune: With `all`, remove this source's records that it no longer has.
            from_date: Fetch the records that changed on or after this day or time.
            until_date: Fetch those that changed on or before it. A time without a zone is local.
            overlap: Start this long before the last run. By default it is two days.

        The other options are those of `load` and `offprint.check`.

        Raises:
            ServerError: The provider keeps failing. The next call goes on from the last page.
        """
        from_date, until_date = _datestamp(from_date), _datestamp(until_date)
        harvested = Harvested(**typed(native.harvest(self.folder, arguments(locals()))))
        if harvested.is_incomplete:
            warn("the harvest has left out a format, or could not prune; the log says why")
        return harvested

    def remove(self, ids: str | Iterable[str]) -> Removed:
        """Removes one record or several. Harvesters and remote stores are told of it."""
        return Removed(*native.remove(self.folder, {"ids": ids}))

    def query(self, query: str, *, as_: str | None = None) -> Answer:
        """Answers a SPARQL query from the index, as `offprint.query` does."""
        return _operations.query(query, self, as_=as_)


def _datestamp(date: str | datetime.date | None) -> str | None:
    if isinstance(date, datetime.datetime):
        return f"{date.astimezone(datetime.timezone.utc):%Y-%m-%dT%H:%M:%SZ}"
    return date.isoformat() if isinstance(date, datetime.date) else date
