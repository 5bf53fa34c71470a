"""Lines covariates and regressors up with y: by label, or by position where there are none."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import Enum
from typing import Any

import numpy as np
import pandas as pd

from .._errors import PanelDataError, listed, shown
from .._notes import as_note
from .checks import all_alike
from .matrix import Floats, Matrix
from .panel import Panel, as_panel, matrix_of, over


class Match(Enum):
    """How closely x must cover y."""

    AVERAGES = "any units, and some of the periods"
    COVARIATES = "every unit of y, and some of the periods"
    EXACT = "the same units and periods"


@dataclass(frozen=True)
class Regressor:
    name: str
    panel: Panel
    """On the calendar of y."""
    follows_y: bool
    """Whether its columns are the units of y, in order."""
    source: Panel
    """As it was given."""


def named_inputs(x: Any, prefix: str = "x") -> dict[str, Any]:
    if x is None:
        return {}
    if isinstance(x, Mapping):
        named = {str(name): item for name, item in x.items()}
        if len(named) < len(x):
            raise PanelDataError("the names of x must differ as text")
        return named
    if isinstance(x, list | tuple) and not any(np.isscalar(item) or item is None for item in x):
        return {f"{prefix}{k}": item for k, item in enumerate(x, 1)}
    return {f"{prefix}1": x}


def align(y: Panel, x: Any, match: Match) -> list[Regressor]:
    regressors = []
    for name, item in named_inputs(x).items():
        try:
            panel = as_panel(item)
            values = _on_calendar(y, panel, match)
            regressors.append(_on_units(name, y, panel, values, match))
        except PanelDataError as error:
            raise PanelDataError(f"{name}: {error}") from None
    return regressors


def deterministic_terms(y: Panel, terms: Any) -> list[Regressor]:
    """A table whose columns are not the units of y has a term in each, as `get_dummies` gives."""
    if isinstance(terms, pd.DataFrame):
        by_unit = bool(y.units.isin(terms.columns).any())
    else:
        by_unit = isinstance(terms, np.ndarray) and terms.shape[1:] == (y.n_units,)
    terms = terms if by_unit else columns_as_covariates(terms)
    if isinstance(terms, pd.Series | Panel) and terms.name is not None:
        terms = {terms.name: terms}
    numbers = {name: as_numbers(term) for name, term in named_inputs(terms, "d").items()}
    return align(y, numbers, Match.COVARIATES)


def as_numbers(term: Any) -> Any:
    """A dummy may be written as True and False."""
    if not isinstance(term, pd.DataFrame | pd.Series | np.ndarray):
        return term
    kinds = term.dtypes if isinstance(term, pd.DataFrame) else [term.dtype]
    return term.astype(float) if any(map(pd.api.types.is_bool_dtype, kinds)) else term


def remarks_of(y: Panel, regressors: list[Regressor]) -> list[str]:
    """On y, and then on each regressor, which may well be one series for all units."""
    return [
        *y.remarks,
        *(
            as_note(remark).after(f"In {x.name}: ", f"{x.name}: ")
            for x in regressors
            for remark in x.source.remarks
            if remark not in y.remarks and not (x.panel.n_units > 1 and all_alike(x.panel.values))
        ),
    ]


def _on_calendar(y: Panel, x: Panel, match: Match) -> Floats:
    ours, theirs, values = matrix_of(y).calendar, matrix_of(x).calendar, x.values
    if ours is None or theirs is None:
        return _by_position(matrix_of(y), matrix_of(x))
    if ours is theirs:
        return values
    if ours.kind != theirs.kind:
        raise PanelDataError(
            f"its periods ({listed(theirs.index, 2)}) are on another calendar than those of y "
            f"({listed(ours.index, 2)}); label both alike"
        )
    if np.array_equal(ours.keys, theirs.keys):
        return values
    source = pd.Index(theirs.keys).get_indexer(pd.Index(ours.keys))
    found = source >= 0
    if match is Match.EXACT or not found.any():
        lacking = ours.index[~found & ~np.isnan(y.values).all(axis=1)]
        extra = theirs.index[~np.isin(theirs.keys, ours.keys) & ~np.isnan(values).all(axis=1)]
        _refuse_difference("periods", lacking, extra)
    aligned = np.full((y.n_periods, x.n_units), np.nan)
    aligned[found] = values[source[found]]
    return aligned


def _by_position(y: Matrix, x: Matrix) -> Floats:
    """An unlabelled side follows the rows of the other as the user passed them."""
    periods = len(y.values)
    if y.source_rows is not None and len(x.values) == len(y.source_rows):
        aligned = np.full((periods, x.values.shape[1]), np.nan)
        aligned[y.source_rows] = x.values
        return aligned
    if x.source_rows is not None and len(x.source_rows) == periods:
        return x.values[x.source_rows]
    if len(x.values) != periods:
        raise PanelDataError(
            f"it has {len(x.values)} periods and y has {periods}; without labels on both, they "
            "must be the same length"
        )
    return x.values


def _refuse_difference(what: str, lacking: pd.Index[Any], extra: pd.Index[Any]) -> None:
    faults = [f"it lacks the {what} {listed(lacking)} of y"] if len(lacking) else []
    faults += [f"it has the {what} {listed(extra)}, which y lacks"] if len(extra) else []
    if faults:
        raise PanelDataError(f"{' and '.join(faults)}; cut both to the {what} that they share")


def _on_units(name: str, y: Panel, x: Panel, values: Floats, match: Match) -> Regressor:
    ours, theirs = matrix_of(y).units, matrix_of(x).units
    follows = x.n_units == y.n_units
    if x.n_units == 1:
        if (
            match is not Match.AVERAGES
            and not follows
            and ours is not None
            and theirs is not None
            and isinstance(theirs[0], str)
            and theirs[0] in ours
        ):
            raise PanelDataError(
                f"it covers only the unit {shown(theirs[0])}; to use that series for every unit, "
                "give it another name"
            )
    elif ours is not None and theirs is not None and not ours.equals(theirs):
        source = theirs.get_indexer(ours)
        follows = bool((source >= 0).all()) and (follows or match is Match.COVARIATES)
        if follows:
            values, theirs = values[:, source], ours
        elif match is not Match.AVERAGES:
            extra = theirs[~theirs.isin(ours)]
            _refuse_difference(
                "units", ours[source < 0], extra if match is Match.EXACT else extra[:0]
            )
    elif not follows and match is not Match.AVERAGES:
        raise PanelDataError(
            f"it has {x.n_units} columns and y has {y.n_units} unit(s); pass one column for each "
            "unit, or one for all, and several regressors as a list"
        )
    matrix = replace(matrix_of(y), values=values, units=ours if follows else theirs, notes=())
    return Regressor(name, over(matrix, name), follows, x)


def columns_as_covariates(x: Any) -> Any:
    """Beside a single series, the columns of a table are separate covariates."""
    if (
        isinstance(x, pd.DataFrame)
        and x.shape[1] > 1
        and x.index.nlevels == 1
        and x.columns.is_unique
    ):
        return {name: x[name] for name in x.columns}
    return list(x.T) if isinstance(x, np.ndarray) and x.ndim == 2 else x
