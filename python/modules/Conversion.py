"""The loaded formulas, by name: Conversion.Linear(2, 3, 4), or Conversion.EU("HK.Volts").

A formula that raises gives 0.0. A conversion takes a raw value as a second argument, in place of the latest.
The functions that formulas use are here too.
"""

from __future__ import annotations

from typing import Any as _Any

from umbilical_host import formulas as _formulas
from umbilical_host.formula_functions import FUNCTIONS as _FUNCTIONS
from umbilical_host.names import did_you_mean as _did_you_mean


def __dir__() -> list[str]:
    return [name for name in (*_formulas.namespace, *_FUNCTIONS) if not name.startswith("__")]


def __getattr__(name: str) -> _Any:
    if name == "__all__":
        return [known for known in _formulas.namespace if not known.startswith("__")]
    if name in _formulas.namespace and not name.startswith("__"):
        return _forgiving(name)
    if name in _FUNCTIONS:
        return _FUNCTIONS[name]
    raise AttributeError(f"there is no formula {name}{_did_you_mean(name, __dir__())}")


def _forgiving(name: str) -> _Any:
    def formula(*operands: _Any, **named: _Any) -> _Any:
        # Looked up at each call, so that a name that was imported follows a reload.
        function = _formulas.namespace[name]
        try:
            return function(*operands, **named)
        except _formulas.CallerError:
            raise
        except Exception:
            return 0.0

    formula.__name__, formula.__doc__ = name, _formulas.namespace[name].__doc__
    return formula
