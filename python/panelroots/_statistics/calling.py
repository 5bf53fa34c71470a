"""What happens to a user's arguments before a test, an estimator or `diagnose` sees them."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Iterable
from functools import wraps
from typing import Any, TypeVar, cast

from .._options import COLUMN_KEYWORDS, DERIVED_COVARIATES, INFERENCE_DEFAULTS, spelled
from .._panel.columns import WRITE_VALUE, variables
from .keywords import completed

F = TypeVar("F", bound=Callable[..., Any])

_WORDS_OR_NUMBERS = {"lags", "x_lags", "bandwidth", "compat"}


def _public_signature(function: Callable[..., Any]) -> inspect.Signature:
    """With the columns' keywords after the data, and `**inference` spelled out."""
    signature = inspect.signature(function)
    own = signature.parameters.values()
    shared = INFERENCE_DEFAULTS if "inference" in signature.parameters else {}

    def keyword(name: str, default: object = None) -> inspect.Parameter:
        return inspect.Parameter(name, inspect.Parameter.KEYWORD_ONLY, default=default)

    return signature.replace(
        parameters=[
            *(p for p in own if p.kind is p.POSITIONAL_OR_KEYWORD),
            *map(keyword, COLUMN_KEYWORDS),
            *(p for p in own if p.kind is p.KEYWORD_ONLY),
            *(keyword(name, default) for name, default in shared.items()),
        ]
    )


def user_facing(function: F, facts: Iterable[tuple[str, str]] = ()) -> F:
    """For a function of `(data, [x,] *, options)`.

    It gains `value`, `unit` and `time`, and `x` may name columns; the function gets panels in their
    place. Words like "AIC" arrive in their standard spelling. A function that ends in
    `**inference: Unpack[Inference]` takes the keywords of p-values too; one that does not should
    end in `**_: Unpack[Columns]`, which stays empty and is there for type checkers.

    Its docstring gains the shared keywords that it does not describe itself, and `facts`.
    """
    name, signature = function.__name__, _public_signature(function)
    parameters = signature.parameters
    positional = [key for key, p in parameters.items() if p.kind is p.POSITIONAL_OR_KEYWORD]
    first = positional[0]
    worded = _WORDS_OR_NUMBERS | {key for key, p in parameters.items() if type(p.default) is str}

    @wraps(function)
    def call(*arguments: Any, **options: Any) -> Any:
        if len(arguments) > len(positional):
            named = any(isinstance(argument, str) for argument in arguments[1:])
            raise TypeError(
                f"{name}() takes only {' and '.join(positional)} by position; "
                + (WRITE_VALUE if named else "write the options as keywords")
            )
        for key, argument in zip(positional, arguments, strict=False):
            if key in options:
                hint = f"; {WRITE_VALUE}" if isinstance(argument, str) else ""
                raise TypeError(f"{name}() got multiple values for {key!r}{hint}")
            options[key] = argument
        for key in options.keys() - parameters.keys():
            known = ", ".join(parameters)
            raise TypeError(f"{name}() got an unexpected keyword {key!r}; it takes {known}")
        for key in worded & options.keys():
            options[key] = spelled(options[key])
        if first in options:
            data, options = variables(options[first], options, DERIVED_COVARIATES)
            options[first] = data
        return function(**options)

    call.__signature__ = signature  # type: ignore[attr-defined]
    call.__doc__ = completed(function.__doc__, signature, facts)
    return cast(F, call)
