"""For workflows that take a test as an argument: by name, or as any function like the library's."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Mapping
from functools import wraps
from typing import Any, TypeVar, cast

from .._errors import OptionError
from .._options import meaning
from .._results.result import Result
from .._statistics.catalogue import TESTS

F = TypeVar("F", bound=Callable[..., Any])

_TEST_OPTION = "_test"


def find_test(test: str | Callable[..., Result]) -> Callable[..., Result]:
    if callable(test):
        return test
    return meaning("test", test, TESTS, ", or a function")


def passes_test_option(runner: F) -> F:
    """Lets `runner(pr.fisher, ..., test="pp")` through, though its own first parameter is `test`.

    The option arrives under another name, which `own_options` restores.
    """

    @wraps(runner)
    def call(*arguments: Any, **options: Any) -> Any:
        if arguments and "test" in options:
            options[_TEST_OPTION] = options.pop("test")
        return runner(*arguments, **options)

    return cast(F, call)


def own_options(options: Mapping[str, Any]) -> dict[str, Any]:
    return {"test" if name == _TEST_OPTION else name: value for name, value in options.items()}


def as_result(found: Any) -> Result:
    if not isinstance(found, Result):
        raise OptionError(
            f"test must return a Result, as pr.ips does, and this returned {type(found).__name__}"
        )
    return found


def accepts(function: Callable[..., Any], keyword: str) -> bool:
    return keyword in inspect.signature(function).parameters
