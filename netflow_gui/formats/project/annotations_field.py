"""The field `annotations` of a project: the free texts and titles on the canvas."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from netflow_gui.base.errors import InputError
from netflow_gui.formats.common import exact_json
from netflow_gui.formats.project.values import read_coordinate, read_flag, read_list
from netflow_gui.model.records import Annotation
from netflow_gui.model.validation import check_annotation_text


def annotations_from_json(value: Any) -> tuple[Annotation, ...]:
    annotations = []
    for number, item in enumerate(read_list(value), 1):
        try:
            annotations.append(_annotation(dict(exact_json.as_object(item, "it"))))
        except InputError as error:
            raise error.at(f"text {number}") from None
    return tuple(annotations)


def annotations_to_json(annotations: Iterable[Annotation]) -> list[dict[str, Any]]:
    return [
        {
            "text": each.text,
            "x": Fraction(str(each.x)),
            "y": Fraction(str(each.y)),
            **({"title": True} if each.is_title else {}),
            **each.unknown,
        }
        for each in annotations
    ]


def _annotation(fields: dict[str, Any]) -> Annotation:
    if not {"text", "x", "y"} <= fields.keys():
        raise InputError("it needs the fields text, x and y.")
    exact_json.check_writable(fields)
    text = fields.pop("text")
    check_annotation_text(text)
    x, y = read_coordinate(fields.pop("x")), read_coordinate(fields.pop("y"))
    is_title = read_flag(fields.pop("title", False))
    return Annotation(text, x, y, is_title, unknown=fields)
