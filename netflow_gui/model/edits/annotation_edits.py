"""Edits of the free texts and titles on the canvas."""

from netflow_gui.base.errors import InputError
from netflow_gui.model.edits import set_extras
from netflow_gui.model.network import Network
from netflow_gui.model.records import Annotation
from netflow_gui.model.validation import FARTHEST, check_annotation_text


def put_annotation(network: Network, index: int, annotation: Annotation) -> Network:
    """Replace the annotation at the index, or append it if the index is beyond the last."""
    check_annotation_text(annotation.text)
    if max(abs(annotation.x), abs(annotation.y)) > FARTHEST:
        raise InputError(f"A text must lie within ±{FARTHEST:,.0f}.")
    old = network.extras.annotations
    return set_extras(network, annotations=(*old[:index], annotation, *old[index + 1 :]))


def delete_annotation(network: Network, index: int) -> Network:
    old = network.extras.annotations
    return set_extras(network, annotations=old[:index] + old[index + 1 :])
