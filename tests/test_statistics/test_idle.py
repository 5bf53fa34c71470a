"""An option changes the result, or a note says that it does not."""

import warnings

import pytest

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE, Need
from panels import panel

Y, X = (panel(seed=seed, n_units=5, n_periods=48) for seed in (0, 3))
CHANGES = {
    "trend": ["n", "ct"],
    "kernel": ["parzen"],
    "bandwidth": [9],
    "compat": ["plm", "stata", "punitroots", "panicr"],
    "x_lags": [2],
    "x_leads": [2],
    "weights": [[1, 2, 3, 4, 9]],
    "kappa": [5],
    "detrend_x": [True],
    "demean": [True],
}
CONTEXTS = [
    ({"lags": 1}, CHANGES),
    ({"lags": 1}, {"max_lags": [0], "seed": [5], "reps": [39]}),
    ({"bandwidth": 0}, {"kernel": ["parzen"]}),
    ({"compat": "stata"}, {"kernel": ["parzen"]}),
    ({"n_factors": 1}, {"max_factors": [3]}),
    ({"trend": "ct"}, {"from_first": [True]}),
    ({"residuals": True}, {"trend": ["ct"], "lags": [2]}),
]


def numbers(found):
    if isinstance(found, pr.Result):
        return [statistic for statistic, _ in found.rows.values()]
    if isinstance(found, pr.Estimate):
        return [*found.params, *found.std_errors]
    if isinstance(found, pr.Persistence):
        return found.units.to_numpy().tolist()
    return found.table.to_numpy().tolist()


def is_noted(option, found):
    return any(note.startswith(option) and "has no effect" in note for note in found.notes)


@pytest.mark.parametrize("name", CATALOGUE)
def test_an_option_is_noted_exactly_when_it_changes_nothing(name):
    entry = CATALOGUE[name]
    defaults = entry.defaults
    data = [
        Y[:, 0] if Need.ONE_SERIES in entry.needs else Y,
        *[X][: Need.REGRESSORS in entry.needs],
    ]

    def attempt(**options):
        options.update({"method": "none"} if "method" in defaults else {})
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            try:
                return entry.function(*data, **options)
            except ValueError:  # a refusal is not silent either
                return None

    wrong = []
    for context, changes in CONTEXTS:
        if context != {"lags": 1} and not context.keys() <= defaults.keys():
            continue
        context = {key: value for key, value in context.items() if key in defaults}
        before = attempt(**context)
        for option in changes.keys() & defaults.keys() if before else ():
            for value in changes[option]:
                after = attempt(**context, **{option: value}) if value != defaults[option] else None
                if after is None or (option == "compat" and value in entry.conventions):
                    continue  # a convention may need other data to show
                if (numbers(after) == numbers(before)) != is_noted(option, after):
                    wrong.append((context, option, value, is_noted(option, after)))
    assert not wrong


def test_phillips_perron_says_when_it_passes_over_lags():
    def noted(**options):
        return is_noted("lags", pr.fisher(Y, test="pp", method="none", **options))

    assert noted(lags=6, bandwidth=3) and noted(lags="aic")
    assert not noted(lags=6) and not noted(bandwidth=3)


def test_options_that_x_makes_useful_are_not_noted():
    assert not is_noted("x_lags", pr.pcadf(Y, "pc", x_lags=1, method="none"))
    assert not is_noted("detrend_x", pr.cips(Y, X, detrend_x=True, method="none"))


def test_westerlund_as_stata_names_the_command_that_it_follows():
    assert any("xtwest" in note for note in pr.westerlund(Y, X, compat="stata").notes)
