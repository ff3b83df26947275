"""The name that Conversion has from GSEOS 6 on. Importing all of it brings the formulas' functions too."""

from typing import Any as _Any

import Conversion as _Conversion

__dir__ = _Conversion.__dir__


def __getattr__(name: str) -> _Any:
    return __dir__() if name == "__all__" else _Conversion.__getattr__(name)
