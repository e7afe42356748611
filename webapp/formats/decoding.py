"""A file's bytes as text, and what kind of text that is."""

import codecs
import re
from contextlib import suppress

from engine import InputError
from engine.scenario import refusal

_BYTE_ORDER_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
# Python keeps a byte that is no UTF-8 as a surrogate. Windows-1252 leaves five bytes undefined.
_WINDOWS_1252 = {0xDC00 + byte: bytes([byte]).decode("cp1252", "replace") for byte in range(0x80, 0x100)}
_SIGNATURES = {
    "JSON": re.compile(r'\{\s*["}]|\[\s*[\[{]|\[[-+\d\s.,eE]*(\]\s*)?$|\[\s*"'),
    "GPX": re.compile(r"(?s)(?=<).*?<(\w+:)?gpx[\s>/]"),
    "HTML": re.compile(r"(?i)<(!doctype html|html|table)"),
    "XML": re.compile(r"<[?!]|<[\w:]+(\s[^<>]*)?>\s*(<|$)"),
    "PDF": re.compile(r"%PDF-"),
    "YAML": re.compile(r"%YAML"),
}
_YAML_LINE = re.compile(r"\s*(- |---\s*$|[\w\"' .-]+:(\s|$))")
_SAMPLED_CHARACTERS = 4000


def unreadable() -> InputError:
    """The refusal of a file that is neither text nor a workbook."""
    return refusal("", "the file is damaged, or is neither text nor xlsx; save it again as xlsx or CSV")


def decoded(data: bytes) -> str:
    """`data` as UTF-16 or UTF-32 if it shows that, else as UTF-8 with any other byte from Windows-1252."""
    encoding = next((name for mark, name in _BYTE_ORDER_MARKS.items() if data.startswith(mark)), "")
    if not encoding and (data[1:4] == bytes(3) or data[:3] == bytes(3)):
        encoding = "utf-32-le" if data[0] else "utf-32-be"
    elif not encoding and data.count(0) > len(data) // 4:
        encoding = "utf-16-le" if data[1::2].count(0) > data[::2].count(0) else "utf-16-be"
    if encoding:
        with suppress(UnicodeDecodeError):
            return data.decode(encoding)
        raise unreadable()
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("utf-8-sig", "surrogateescape").translate(_WINDOWS_1252)


def notation_of(text: str) -> str:
    """JSON, GPX, HTML, XML, PDF or YAML, by how `text` begins; "" for anything else, such as a table."""
    start = text[:_SAMPLED_CHARACTERS].lstrip("\ufeff \t\r\n")
    if found := next((name for name, signature in _SIGNATURES.items() if signature.match(start)), ""):
        return found
    lines = [line for line in start.splitlines() if line.strip() and not line.lstrip().startswith("#")]
    keyed = [line for line in lines if _YAML_LINE.match(line)]
    is_yaml = len(keyed) > max(1, 0.8 * len(lines)) and any(":" in line for line in keyed)
    return "YAML" if is_yaml else ""
