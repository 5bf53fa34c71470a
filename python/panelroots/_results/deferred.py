"""Fields that get their pandas labels when first read, since that can cost more than the fit."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

T = TypeVar("T")


class _Field:
    def __set_name__(self, owner: type, name: str) -> None:
        self._name = name

    def __set__(self, holder: Any, value: Any) -> None:
        vars(holder)[self._name] = value

    def __get__(self, holder: Any, owner: type | None = None) -> Any:
        if holder is None:
            raise AttributeError(self._name)  # which tells a dataclass that there is no default
        if isinstance(kept := vars(holder)[self._name], partial):
            kept = vars(holder)[self._name] = kept()
        return kept


def deferred() -> Any:
    """A field of a dataclass that takes its value, or what `later` gives."""
    return _Field()


def later(make: Callable[..., T], *arguments: Any) -> T:
    """Stands for `make(*arguments)` in a deferred field."""
    return cast(T, partial(make, *arguments))
