"""Translates a finished text, by finding the message that it was made from. For texts that were stored."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

_PLACEHOLDER = re.compile(r"\{(\w+)\}")
_JOINTS = re.compile(r"((?<=[.?]) |; |, |: )")
_LEAST_FIXED_LETTERS = 5  # a message with fewer, such as "{first} to {last}", would match users' own words


@dataclass(frozen=True)
class _Template:
    source: str
    target: str

    @cached_property
    def longest_part(self) -> str:
        return max(_PLACEHOLDER.split(self.source)[::2], key=len)

    @cached_property
    def pattern(self) -> re.Pattern[str]:
        parts = _PLACEHOLDER.split(self.source)
        return re.compile("(.*?)".join(map(re.escape, parts[::2])), re.DOTALL)


class Retranslator:
    """What it does not recognise stays as it is, and so does anything inside quotation marks."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        self._whole: dict[str, str] = {}
        templates = []
        for source, target in pairs:
            if not _PLACEHOLDER.search(source):
                self._whole.setdefault(source, target)
            elif _fixed_letters(source) >= _LEAST_FIXED_LETTERS and _names(target) <= _names(source):
                templates.append(_Template(source, target))
        self._templates = sorted(templates, key=lambda template: -_fixed_letters(template.source))
        self._done: dict[str, str] = {}

    def message(self, text: str) -> str:
        """For a name, which is one message or none."""
        return self._recognised(text) or text

    def text(self, text: str) -> str:
        """For a text that may join several messages."""
        if text not in self._done:
            self._done[text] = self._recognised(text) or self._in_parts(text)
        return self._done[text]

    def _recognised(self, text: str) -> str | None:
        if text in self._whole:
            return self._whole[text]
        for template in self._templates:
            if template.longest_part in text and (match := template.pattern.fullmatch(text)):
                values = dict(zip(_PLACEHOLDER.findall(template.source), match.groups(), strict=True))
                quoted = re.findall(r"[“«]\s?\{(\w+)\}", template.source)
                filled = {name: value if name in quoted else self.text(value) for name, value in values.items()}
                return template.target.format(**filled)
        return None

    def _in_parts(self, text: str) -> str:
        """The longest run of parts that is a message is taken first."""
        parts = _JOINTS.split(text)
        done, start = [], 0
        while start < len(parts):
            runs = ((end, self._recognised("".join(parts[start:end]))) for end in _ends(start, len(parts)))
            end, found = next(((end, found) for end, found in runs if found), (start + 1, parts[start]))
            done += [found, *parts[end : end + 1]]
            start = end + 1
        return "".join(done)


def _ends(start: int, count: int, most_parts: int = 12) -> range:
    return range(min(count, start + 2 * most_parts - 1), start, -2)


def _names(message: str) -> set[str]:
    return set(_PLACEHOLDER.findall(message))


def _fixed_letters(message: str) -> int:
    return sum(letter.isalpha() for letter in _PLACEHOLDER.sub("", message))
