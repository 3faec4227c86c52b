"""The formats of `--to`."""

import os
from collections.abc import Mapping
from enum import StrEnum
from typing import BinaryIO, TypeVar

from client.output.console import console
from client.output.writer import Writer
from solver.lazy import resolve

AnyFormat = TypeVar("AnyFormat", bound=StrEnum)


class Format(StrEnum):
    TEXT = "text"
    JSONL = "jsonl"
    CSV = "csv"
    COMPETITION = "competition"


WRITERS = {
    Format.TEXT: "client.output.text:TextWriter",
    Format.JSONL: "client.output.jsonl:JsonlWriter",
    Format.CSV: "client.output.csv:CsvWriter",
    Format.COMPETITION: "client.output.competition:CompetitionWriter",
}
SUFFIXES = {".jsonl": Format.JSONL, ".ndjson": Format.JSONL, ".csv": Format.CSV}
_NOT_WRITTEN = (".gz", ".bz2", ".xz", ".lzma", ".zst", ".zip", ".xlsx", ".tsv", ".msgpack")


def choose_format(
    asked: AnyFormat | None, path: str | None, suffixes: Mapping[str, AnyFormat], default: AnyFormat
) -> AnyFormat:
    suffix = os.path.splitext(path or "")[1].lower()
    format = asked or suffixes.get(suffix, default)
    if suffix in _NOT_WRITTEN or (suffix == ".json" and not asked):
        console.warn(f"{path} will hold plain {format}, whatever its name says; see --to")
    return format


def open_writer(format: Format, stream: BinaryIO) -> Writer:
    writer: Writer = resolve(WRITERS[format])(stream)
    return writer
