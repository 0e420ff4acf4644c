"""The streaming XML parser that GraphML, GEXF and XGMML share."""

import re
from collections.abc import Callable
from typing import Any
from xml.parsers import expat

from pprwidget.inputs.formats.document import parse_float
from pprwidget.inputs.text import Text

_LONGEST_ENTITY = 200  # characters
_DECLARATION = re.compile(r"\A\s*(<\?xml[^>]*>)?")

Attributes = dict[str, str]


def parse_xml(
    text: Text,
    start: Callable[[str, Attributes], None],
    end: Callable[[str], None],
    characters: Callable[[str], None] | None = None,
) -> None:
    """Parse with these callbacks.

    Refuse entities that could expand greatly or name another file.
    """
    parser = expat.ParserCreate()
    parser.buffer_text = True
    parser.StartElementHandler, parser.EndElementHandler = start, end
    parser.CharacterDataHandler = characters
    parser.EntityDeclHandler, parser.AttlistDeclHandler = _check_entity, _check_default
    try:
        for at, block in enumerate(text.blocks()):
            # The text is decoded already, whatever its declaration says.
            parser.Parse(block if at else _DECLARATION.sub("", block), False)
        parser.Parse("", True)
    except expat.ExpatError as error:
        raise ValueError(f"Its XML is damaged or cut short: {error}.") from None


def _check_entity(name: str, _is_parameter: int, value: str | None, *_: Any) -> None:
    if value is None or len(value) > _LONGEST_ENTITY or "&" in value or "%" in value:
        raise ValueError(
            f"It declares the XML entity {name!r}. An entity may hold {_LONGEST_ENTITY} "
            "characters at most, and may not refer to another entity or to a file."
        )


def _check_default(tag: str, name: str, _type: str, default: str | None, _required: int) -> None:
    if default is not None:
        raise ValueError(f"Its DTD gives every <{tag}> a default {name!r}. Write the values out.")


def local_name(tag: str) -> str:
    return tag.rpartition(":")[2]


def position(attributes: Attributes) -> dict[str, Any]:
    return {axis: parse_float(attributes[axis]) for axis in "xy" if axis in attributes}
