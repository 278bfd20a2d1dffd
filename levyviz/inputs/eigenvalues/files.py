"""Writes numpy, MATLAB and Excel files out as text, so that they are read and shown like any pasted table."""

import datetime
import io
import re
import subprocess
import sys
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from ...core.checks import Array
from ..text import check_size, decode
from .notation import NumberFormat

MAX_UNPACKED_BYTES = 10_000_000
"""A compressed file can unpack to a thousand times its size."""

MAX_NUMBERS = 125_000
"""As many doubles as the largest upload holds without compression. The reader takes seconds for them."""

_MAX_SHEET_CHARACTERS = 3_000_000
"""About the text of `MAX_NUMBERS` doubles. An empty cell counts as one character."""

_ZIP_START = b"PK\x03\x04"
_OLD_EXCEL_START = b"\xd0\xcf\x11\xe0"
_MAT_START = re.compile(rb"MATLAB (?P<version>\d\.\d) MAT-file.{107}(?P<byte_order>IM|MI)", re.DOTALL)
_MAT_COMPRESSED = 15
"""The type of a compressed variable in a .mat file."""
_MAT_SECONDS = 30

_NUMBER_AS_TEXT = re.compile(r"[\s+-]*\d+[.,][\d\s.,eE+-]+")


class Source(NamedTuple):
    text: str
    number_format: NumberFormat | None = None
    """It is known if we wrote the numbers out ourselves."""


class _Refusal(ValueError):
    """A message of ours, which `_reading` lets through."""


def as_text(data: bytes) -> Source:
    """The content decides the kind of file, whatever its name. Each refusal is a ValueError that names its cause."""
    check_size(len(data))
    if data.startswith(np.lib.format.MAGIC_PREFIX):
        return Source(_npy_text(data), "point")
    if header := _MAT_START.match(data):
        return Source(_npz_text(_mat_as_npz(data, header)), "point")
    if data.startswith(_ZIP_START):
        return _zip_source(data)
    if data.startswith(_OLD_EXCEL_START):
        raise ValueError("This spreadsheet is an old .xls file, or has a password. Save it as a plain .xlsx or CSV.")
    return Source(decode(data, legacy=True))


@contextmanager
def _reading(message: str) -> Iterator[None]:
    """The libraries raise many kinds of error for a damaged file. This turns them all into one message."""
    try:
        yield
    except _Refusal:
        raise
    except Exception:
        raise _Refusal(message) from None


def _check_unpacked_size(size: int) -> None:
    if size > MAX_UNPACKED_BYTES:
        limit = f"{MAX_UNPACKED_BYTES / 1e6:g} MB"
        raise _Refusal(f"This file unpacks to more than {limit}. Save the eigenvalues in a file of their own.")


def _zip_source(data: bytes) -> Source:
    with _reading("This spreadsheet or archive is damaged."):
        members = zipfile.ZipFile(io.BytesIO(data)).infolist()
    _check_unpacked_size(sum(member.file_size for member in members))  # zipfile never reads past a declared size.
    if any(member.filename == "xl/workbook.xml" for member in members):
        return _workbook_source(data)
    if all(member.filename.endswith(".npy") for member in members):
        return Source(_npz_text(data), "point")
    raise ValueError("This spreadsheet or archive is neither .xlsx nor .npz. Save the numbers as .xlsx or CSV.")


def _is_vector_or_matrix(array: Array) -> bool:
    return array.dtype.kind in "iufc" and array.size > 0 and array.squeeze().ndim <= 2


def _array_text(array: Array) -> str:
    """A matrix is written as its rows, and a vector as a column."""
    rows = array.squeeze() if array.squeeze().ndim == 2 else array.reshape(-1, 1)
    return "\n".join("\t".join(str(value).strip("()") for value in row) for row in rows)


def _npy_text(data: bytes) -> str:
    with _reading("This .npy file is damaged, or holds Python objects, which are never loaded."):
        array = np.load(io.BytesIO(data), allow_pickle=False)
    if not _is_vector_or_matrix(array):
        raise ValueError(f"This .npy file holds {array.dtype} of shape {array.shape}, not a vector or a matrix.")
    return _array_text(array)


def _npz_text(data: bytes) -> str:
    """Each array under its name. If there are too many numbers, the largest arrays are left out."""
    texts = {}
    arrays = {}
    with _reading("This .npz file is damaged."), np.load(io.BytesIO(data), allow_pickle=False) as archive:
        for name in archive:
            texts[name] = "(left out: no vector or matrix of numbers)"
            try:
                array = archive[name]
            except ValueError:  # It holds Python objects, which are never loaded.
                continue
            if _is_vector_or_matrix(array):
                arrays[name] = array
    room = MAX_NUMBERS
    for name in sorted(arrays, key=lambda name: arrays[name].size):
        room -= arrays[name].size
        texts[name] = _array_text(arrays[name]) if room >= 0 else "(left out: too large)"
    if not any(array.size <= MAX_NUMBERS for array in arrays.values()):
        raise ValueError(f"This file holds no vector or matrix of up to {MAX_NUMBERS:,} numbers.")
    return "\n\n".join(f"{name}\n{text}" for name, text in texts.items())


def _mat_as_npz(data: bytes, header: re.Match[bytes]) -> bytes:
    """scipy reads the file in a process of its own, because a damaged file can crash its compiled reader."""
    if header["version"] == b"7.3":
        raise ValueError("This .mat file has version 7.3, which is not read. In MATLAB, save it with the option -v7.")
    with _reading("This .mat file is damaged."):
        _check_unpacked_size(_unpacked_mat_size(data, header))
        command = [sys.executable, "-P", str(Path(__file__).with_name("mat_to_npz.py")), str(MAX_NUMBERS)]
        return subprocess.run(command, input=data, capture_output=True, check=True, timeout=_MAT_SECONDS).stdout


def _unpacked_mat_size(data: bytes, header: re.Match[bytes]) -> int:
    """Counts until the limit is passed. Each variable starts with its type and its length, in four bytes each."""
    word = "<u4" if header["byte_order"] == b"IM" else ">u4"
    position = header.end()
    size = 0
    while position + 8 <= len(data) and size <= MAX_UNPACKED_BYTES:
        kind, length = np.frombuffer(data, word, count=2, offset=position).tolist()
        content = data[position + 8 : position + 8 + length]
        if kind == _MAT_COMPRESSED:
            content = zlib.decompressobj().decompress(content, MAX_UNPACKED_BYTES + 1)
        size += len(content)
        position += 8 + length
    return size


def _workbook_source(data: bytes) -> Source:
    """Each sheet as lines of cells with tabs between them. If several sheets have content, each gets its name."""
    sheets: dict[str, list[str]] = {}
    has_numbers_as_text = False
    characters = 0
    with _reading("This .xlsx file is damaged."):
        for sheet, row in _workbook_rows(data):
            line = "\t".join(map(_cell_text, row))
            characters += len(line) + 1
            if characters > _MAX_SHEET_CHARACTERS:
                raise _Refusal("This workbook has too many cells. Save the eigenvalues in a file of their own.")
            sheets.setdefault(sheet, []).append(line.rstrip("\t"))
            has_numbers_as_text |= any(isinstance(cell, str) and _NUMBER_AS_TEXT.fullmatch(cell) for cell in row)
    texts = {sheet: "\n".join(lines).rstrip() for sheet, lines in sheets.items() if any(lines)}
    if not texts:
        raise ValueError("This workbook is empty.")
    parts = [f"Sheet {sheet}\n{text}" if len(texts) > 1 else text for sheet, text in texts.items()]
    return Source("\n\n".join(parts), None if has_numbers_as_text else "point")


def _workbook_rows(data: bytes) -> Iterator[tuple[str, list[Any]]]:
    """The sheet's name and the values of each row. A formula gives the result that is stored with it."""
    import openpyxl  # Only a workbook pays for this import.

    results = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True)
    formulas = openpyxl.load_workbook(io.BytesIO(data), read_only=True)
    for sheet, formula_sheet in zip(results.worksheets, formulas.worksheets, strict=True):
        sheet.reset_dimensions()  # Some programs store a wrong size, which would cut rows off.
        formula_sheet.reset_dimensions()
        for row, formula_row in zip(sheet.iter_rows(), formula_sheet.iter_rows(), strict=True):
            yield sheet.title, list(map(_cell_value, row, formula_row))


def _cell_value(cell: Any, formula_cell: Any) -> Any:
    """A formula that no spreadsheet program has computed must not pass for an empty cell."""
    is_uncomputed = formula_cell.data_type == "f" and cell.value is None and cell.data_type == "n"
    return "#N/A" if is_uncomputed else cell.value


def _cell_text(value: Any) -> str:
    if value is None:
        return ""
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return "(a date or time)"  # Excel makes dates of numbers such as 1.5. As words, they raise a doubt.
    return " ".join(str(value).split())
