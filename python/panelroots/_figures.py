"""What all plots share. They need matplotlib, which is imported only when one is drawn."""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from ._errors import listed, optional_module, shown, warn_user

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

BLUE, RED, GREY = "#1f5fa8", "#c4402f", "#8a8f98"
MOST_NAMED = 100
_PAGE_INCHES = 11.2
_EAST_ASIAN = "CJK HIRAGANA KATAKANA KATAKANA-HIRAGANA HANGUL IDEOGRAPHIC FULLWIDTH".split()


def figure(
    count: int, page: bool = False, width: float = 5.6, height: float = 4.4
) -> tuple[Figure, list[Axes]]:
    """A row of axes. One for a web `page` is as wide as that. Any other belongs to pyplot, so that
    `plt.show()` finds it."""
    settings = {
        "figsize": (_PAGE_INCHES if page else width * count, height),
        "layout": "constrained",
    }
    if page:
        made = optional_module("matplotlib.figure", "plot").Figure(**settings)
    else:
        made = optional_module("matplotlib.pyplot", "plot").figure(**settings)
    axes = list(made.subplots(1, count, squeeze=False)[0])
    for ax in axes:
        ax.spines[["top", "right"]].set_visible(False)
    return made, axes


def literal(label: object) -> str:
    """Text that matplotlib will not read as mathematics."""
    text = "".join(c if c.isprintable() else " " for c in str(label))
    return (text if len(text) <= 24 else text[:23] + "…").replace("$", r"\$")


def rows_height(count: int) -> float:
    """Inches enough to name `count` units, one under another."""
    return max(4.4, 1.2 + 0.115 * min(count, MOST_NAMED))


def name_ticks(axis: Any, labels: Sequence[Any] | pd.Index[Any], **style: Any) -> None:
    """Names every row or column that there is room for, and always the first and the last."""
    made = axis.get_figure()
    inches = made.get_figheight() - 1.2 if axis.axis_name == "y" else 3.2
    room = min(len(labels), int(inches / 0.115 + 1e-9))
    ticks = np.unique(np.linspace(0, len(labels) - 1, room).round().astype(int))
    size = 8 if len(labels) <= 20 else 7
    axis.set_ticks(ticks, [literal(labels[k]) for k in ticks], fontsize=size, **style)
    if room < len(labels):
        axis.set_label_text(f"{room} of {len(labels):,} units are named", fontsize=8)


def _letters_of(path: str) -> set[str]:
    try:
        font = optional_module("matplotlib.font_manager", "plot").get_font(path)
    except (OSError, RuntimeError):  # matplotlib's list can hold fonts that it cannot open
        return set()
    return set(map(chr, font.get_charmap()))


@lru_cache(maxsize=32)
def _fonts_for(letters: frozenset[str]) -> tuple[tuple[str, ...], frozenset[str]]:
    """Installed families that have these letters, and the letters that none has."""
    fonts = optional_module("matplotlib.font_manager", "plot").fontManager.ttflist
    regular = {"normal", *range(300, 501)}
    upright = {f.name: f.fname for f in fonts if f.style == "normal" and f.weight in regular}
    families, lacking = [], set(letters)
    for name in sorted(upright, key=lambda name: ("Sans" not in name, name)):
        # A last-resort font has a box for every letter.
        found = lacking & _letters_of(upright[name]) if "Last" not in name else set()
        if found:
            families.append(name)
            lacking -= found
        if not lacking:
            break
    return tuple(families), frozenset(lacking)


def _substitute(made: Figure, texts: Sequence[Any], table: dict[int, str]) -> None:
    for axis in (axis for ax in made.axes for axis in (ax.xaxis, ax.yaxis)):
        labels = [label.get_text() for label in axis.get_ticklabels()]
        if (changed := [label.translate(table) for label in labels]) != labels:
            axis.set_ticklabels(changed)  # or drawing would write the old ones again
    for item in texts:
        item.set_text(item.get_text().translate(table))


def fit_fonts(made: Figure, final: bool = False) -> str:
    """Gives labels in other scripts a font that has their letters. Where none is installed, warns
    which one is needed, and returns the warning. In a `final` figure the missing letters become
    boxes, so that matplotlib has nothing more to warn of."""
    manager = optional_module("matplotlib.font_manager", "plot")
    texts: list[Any] = made.findobj(optional_module("matplotlib.text", "plot").Text)
    texts = [t for t in texts if not t.get_text().isascii()]
    if not texts:
        return ""
    usual = _letters_of(manager.findfont(manager.FontProperties()))
    families, lacking = _fonts_for(frozenset("".join(t.get_text() for t in texts)) - usual)
    for item in texts:
        item.set_fontfamily(list(dict.fromkeys([*item.get_fontfamily(), *families])))
    if not lacking:
        return ""
    labels = dict.fromkeys(t.get_text().strip() for t in texts if lacking & set(t.get_text()))
    scripts = (unicodedata.name(letter, "Symbols").split()[0] for letter in sorted(lacking))
    fonts = dict.fromkeys("CJK" if name in _EAST_ASIAN else name.title() for name in scripts)
    message = (
        f"No installed font has the letters of {listed(labels, 3)}, so the plot shows boxes. "
        f"Install {' and '.join(f'Noto Sans {name}' for name in fonts)}, and delete the folder "
        "matplotlib.get_cachedir() so that matplotlib looks for fonts again."
    )
    if final:
        _substitute(made, texts, str.maketrans(dict.fromkeys(lacking, "□")))
    warn_user(message)
    return message


def time_ticks(ax: Axes, periods: pd.Index[Any]) -> None:
    ticks = np.unique(np.linspace(0, len(periods) - 1, 5).round().astype(int))
    ax.set_xticks(ticks, [literal(shown(periods[t]).strip("'")) for t in ticks], fontsize=8)
