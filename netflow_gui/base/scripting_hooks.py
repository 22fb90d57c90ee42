"""What a network, a result and a step offer to scripts, although higher layers do the work.

`api.py` fills these in when the package is imported, so that imports still point one way.
"""

from collections.abc import Callable
from typing import Any

svg_of: Callable[[Any], str | None]
summary_text: Callable[[Any], str]
table_named: Callable[[Any, str], dict[str, list[Any]]]
data_frame_named: Callable[[Any, str, bool], Any]
