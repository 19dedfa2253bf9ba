"""From a file's bytes to its numbered lines."""

import codecs
import io
import re
from typing import NamedTuple

# UTF-32 comes first, because its little-endian mark begins like that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
FALLBACK_ENCODING = "cp1252"

# What a spreadsheet shows for an error, in any language, or for a number that is too wide.
_SPREADSHEET_ERROR = (
    r"#(?:N/A|(?:DIV/0|VALUE|REF|NUM|NULL)!|NAME\?"
    r"|(?:N/?[BDV]|[¡¿]?[A-ZÀ-Ý/0]+[!?]|##+)[,;\t][-+]?\d)"
)
# In the first column that is a cell: as a comment, its row would vanish.
_COMMENT = re.compile(rf"\s*(?!{_SPREADSHEET_ERROR})(?:[#%!]+|//)")
_BLANK = re.compile(r"[\s,;\x1a]*|```\w*\s*")
_SEPARATOR_HINT = re.compile(r"sep=.\s*")  # Excel's
_RULE = re.compile(r"[\s,;]*[-=_]{3}[-=_\s,;]*")


class Line(NamedTuple):
    """A line that is not empty. The text of a comment comes without its marker."""

    number: int
    text: str
    is_comment: bool


class TableError(ValueError):
    """The table is broken or ambiguous at a line."""

    def __init__(self, line_number: int, cause: str) -> None:
        super().__init__(f"line {line_number}: {cause}")


def excerpt(text: str) -> str:
    """Quote a file's text for a message: short, and with control characters escaped."""
    return repr(text if len(text) <= 60 else text[:57] + "...")


def decode(content: bytes) -> tuple[str, str]:
    """Return the text and the encoding in which it was read."""
    encoding = _unicode_encoding(content)
    try:
        text = content.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            line_number = content[: error.start].decode(encoding, "replace").count("\n") + 1
            raise TableError(line_number, f"this is not valid {error.encoding} text") from None
        encoding = FALLBACK_ENCODING
        text = content.decode(encoding, "replace")
    if "\0" in text:
        raise TableError(
            text.count("\n", 0, text.index("\0")) + 1,
            "found binary data. Unpack the file or export it as a text table",
        )
    return text, encoding


def _unicode_encoding(content: bytes) -> str:
    for mark, encoding in _MARKS.items():
        if content.startswith(mark):
            return encoding
    # A table is mostly ASCII, which in UTF-16 makes every other byte zero.
    head = content[:4096]
    for encoding, high_bytes in ("utf-16-le", head[1::2]), ("utf-16-be", head[::2]):
        if high_bytes.count(0) > 0.75 * len(high_bytes):
            return encoding
    return "utf-8"


def split_lines(text: str) -> tuple[list[Line], list[Line]]:
    """Number the lines as an editor does. Those of bare separators are returned apart."""
    lines: list[Line] = []
    blanks = []
    for number, line in enumerate(io.StringIO(text, newline=None), start=1):
        marker = _COMMENT.match(line)
        content = line[marker.end() if marker else 0 :].rstrip("\n")
        if _BLANK.fullmatch(content):
            if content and not marker:
                blanks.append(Line(number, content, False))
            continue
        # A rule decorates a header. Among the rows it may stand for a value, so it stays there.
        if (marker and _RULE.fullmatch(content)) or (not lines and _SEPARATOR_HINT.fullmatch(line)):
            continue
        lines.append(Line(number, content, marker is not None))
    return lines, blanks


def is_rule(line: Line) -> bool:
    """Tell whether the line only underlines another."""
    return _RULE.fullmatch(line.text) is not None
