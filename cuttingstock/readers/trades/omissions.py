"""Which parts the user wants left out, and which wanted although they are no bars."""

import re
from collections.abc import Iterable, Iterator
from fnmatch import translate
from functools import lru_cache

from cuttingstock.readers.options import PART_KEYWORDS, TableOptions
from cuttingstock.readers.sources import Source
from cuttingstock.readers.spellings import spelling_key
from cuttingstock.readers.trades.parts import Part

_ASKED = "as asked"


class Omissions:
    """The flags for one file. `holder` is its folder or zip, or the file itself."""

    def __init__(self, source: Source, holder: Source, options: TableOptions) -> None:
        self._options = options
        names = {holder.name, source.name} if options.settings else ()
        self._scoped = [options.of_file(name) for name in names]
        own = (setting for each in self._scoped for setting in each.own_settings)
        self._patterns = {setting for setting in own if setting.keyword in PART_KEYWORDS}
        self._lines = {
            keyword: [span for each in self._scoped for span in each.rows(keyword)]
            for keyword in ("skip", "keep")
        }
        self._paths = list(_tails(source.name)) if self._patterns else []
        self._source = source

    def omits_file(self) -> bool:
        """Asked before a file is read, so that a broken one can be passed over on purpose."""
        if is_omitted := self._names("omit", self._paths):
            self._options.findings.add_source(self._source.label)
            self._options.findings.leave_out(self._source.label, self._paths[-1], _ASKED)
        return is_omitted

    def wanted(self, parts: Iterable[Part]) -> Iterator[Part]:
        for part in parts:
            if reason := self._reason_against(part):
                part.leave_out(reason, self._options.findings)
            else:
                yield part

    def _reason_against(self, part: Part) -> str | None:
        names = (part.mark, part.material, *part.words)
        if self._names("omit", names) or self._has_line("skip", part):
            return _ASKED
        is_kept = self._names("include", (*names, *self._paths)) or self._has_line("keep", part)
        if part.left_out and not (is_kept and part.length):
            return part.left_out
        return None if part.quantity else "its quantity is 0"

    def _has_line(self, keyword: str, part: Part) -> bool:
        return bool(part.line) and any(part.line in span for span in self._lines[keyword])

    def _names(self, keyword: str, names: Iterable[str]) -> bool:
        patterns = [each for each in self._patterns if each.keyword == keyword]
        keys = [spelling_key(name) for name in names] if patterns else []
        met = [each for each in patterns if any(map(_pattern(each.value).match, keys))]
        self._options.matched.update(met)
        return bool(met)


def _tails(path: str) -> Iterator[str]:
    """Yield job/old/B1.nc1, old/B1.nc1 and B1.nc1."""
    steps = path.replace("\\", "/").split("/")
    return ("/".join(steps[start:]) for start in range(len(steps)))


@lru_cache(maxsize=256)
def _pattern(text: str) -> re.Pattern[str]:
    pieces = text.replace("\\", "/").replace("[", "[[]").split("*")
    return re.compile(translate("*".join(map(spelling_key, pieces))))
