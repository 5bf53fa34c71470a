"""Whatever an error tells a user to do can be done with that function, and then it works."""

import ast
import pickle
import re

import numpy as np
import pytest

import panelroots as pr
from panelroots._statistics.catalogue import CATALOGUE, Need

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


def walks(seed, periods=40, units=6):
    return pr.simulate.random_walks(units, periods, seed)


def edited(values, where, new):
    values[where] = new
    return values


#: A panel for each seed, and options for the functions that take them.
TROUBLES = {
    "five periods": (lambda s: walks(s, 5), {}),
    "seven periods": (lambda s: walks(s, 7), {}),
    "short without lags": (lambda s: walks(s, 5), {"lags": 0}),
    "many lags": (lambda s: walks(s, 16), {"lags": 6, "leads": 4, "x_lags": 5, "breaks": 2}),
    "every second year": (lambda s: edited(walks(s, 60), np.s_[1::2], np.nan), {}),
    "a late unit": (lambda s: edited(walks(s), np.s_[:5, 0], np.nan), {}),
    "a constant unit": (lambda s: edited(walks(s), np.s_[:, 0], 1), {}),
    "one of two constant": (lambda s: edited(walks(s, units=2), np.s_[:, 0], 1), {}),
    "one unit": (lambda s: walks(s, units=1), {}),
    "one unit, demeaned": (lambda s: walks(s, units=1), {"demean": True}),
    "two units": (lambda s: walks(s, units=2), {"n_factors": 3}),
    "wide": (lambda s: walks(s, 14, 30), {}),
    "demeaned": (lambda s: walks(s) - walks(s).mean(axis=1, keepdims=True), {}),
}
ADVICE = re.compile(r"\w=|\b(use|pass|try|lower|leave|remove|help)\b|fewer (lags|breaks)", re.I)


def refusal(entry, data, options):
    quick = {"reps": 19} if entry.hypotheses else {}
    try:
        entry.function(*data, **quick, **options)
    except pr.PanelDataError as error:
        return str(error)
    return ""


def followed(way, entry, data, options):
    """The call that a reader of these words would make."""
    for step in way.split(", and also "):
        if found := re.match(r"use Panel\(data\)\.(\w+)\(\)", step):
            data = [getattr(pr.Panel(item), found[1])() for item in data]
        elif found := re.match(r"leave out (\w+)=", step):
            options = {name: value for name, value in options.items() if name != found[1]}
        elif found := re.search(r'(\w+)=([\w."]+)', step):
            options = {**options, found[1]: ast.literal_eval(found[2])}
        else:
            other = CATALOGUE[re.match(r"use (\w+), which", step)[1]]
            assert other.null is entry.null
            entry, options = other, {}
    return entry, data, options


@pytest.mark.parametrize("trouble", TROUBLES)
def test_every_way_out_works(trouble):
    make, wanted = TROUBLES[trouble]
    refused = 0
    for entry in CATALOGUE.values():
        data = [make(seed) for seed in range(1 + (Need.REGRESSORS in entry.needs))]
        data = [item[:, 0] for item in data] if Need.ONE_SERIES in entry.needs else data
        options = {name: value for name, value in wanted.items() if entry.takes(name)}
        needs_a_lag = entry.name in ("dumitrescu_hurlin", "granger", "panel_ardl", "cs_ardl")
        if needs_a_lag and options.get("lags") == 0:
            continue
        fault, _, ways = refusal(entry, data, options).partition(" To go on, ")
        refused += bool(fault)
        if entry.name != "suradf":  # which of its collinear units to leave out is for the user
            assert not ADVICE.search(fault), entry.name
        for way in ways.removesuffix(".").split("; or ") if ways else ():
            assert not refusal(*followed(way, entry, data, options)), (entry.name, way)
    assert refused


@pytest.mark.parametrize("name", CATALOGUE)
def test_data_of_every_second_year_are_sent_to_consecutive(name):
    entry, (make, _) = CATALOGUE[name], TROUBLES["every second year"]
    data = [make(seed) for seed in range(1 + (Need.REGRESSORS in entry.needs))]
    data = [item[:, 0] for item in data] if Need.ONE_SERIES in entry.needs else data
    quick = {"method": "none"} if entry.hypotheses else {}
    try:
        said = " ".join(entry.function(*data, **quick).notes)
    except pr.PanelDataError as error:
        said = str(error)
    assert "consecutive()" in said


CONSTANT = np.tile(np.arange(6.0), (40, 1))
FLAT_UNIT = edited(walks(0), np.s_[:, 0], 1)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pr.ips(walks(0, 12), lags=6), "fewer lags, like lags=1"),
        (lambda: pr.dols(walks(0, 14), walks(1, 14), lags=7, leads=7), "lags=.*and also.*leads=0"),
        (lambda: pr.ips(FLAT_UNIT), 'bad_units="drop"'),
        (lambda: pr.simulate.fitted_null(FLAT_UNIT), 'bad_units="drop"'),
        (lambda: pr.suradf(walks(0, 30, 40)), "use cips"),
        (lambda: pr.kao(walks(0), {"p": walks(1), "area": CONSTANT}), "leave area out of x"),
        (lambda: pr.diagnose(walks(0), {"area": CONSTANT}, reps=99), "area cannot be tested"),
    ],
)
def test_a_way_out_that_exists_is_found(call, words):
    with pytest.raises(pr.PanelDataError, match=words) as caught:
        call()
    assert caught.type is pr.PanelDataError


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: pr.fourier_kpss(walks(0), trend="n"), '^trend="n" must .* use trend="c"'),
        (lambda: pr.union(walks(0), method="asymptotic"), '^method="asymptotic" .*method="auto"'),
        (
            lambda: pr.ips(walks(0, 99), lags=9, compat="stata"),
            "8 lags.*lags=8; or leave out compat",
        ),
        (lambda: pr.kao(walks(0), walks(1), trend="ct"), '^trend="ct" .*pedroni.*use trend="c"'),
        (lambda: pr.ips(walks(0), block_length=30), "^block_length=30 must lie between"),
        (lambda: pr.simulate.costantini_lupi(3000, 20, experiment=1), "^n_units must be at most"),
    ],
)
def test_an_option_that_the_core_refuses_is_named_by_its_keyword(call, words):
    with pytest.raises(ValueError, match=words) as caught:
        call()
    assert not isinstance(caught.value, pr.PanelDataError)
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)


def test_a_note_of_the_core_gains_the_keyword_that_answers_it():
    far = pr.moon_perron(walks(0) + 1e3, from_first=False, method="none")
    assert any(
        note.endswith("; from_first=True measures each from its first value.") for note in far.notes
    )
    many = pr.panic(walks(0, 100), max_factors=5, method="none")
    assert any(note.endswith('20 units; n_factors="gr" does not.') for note in many.notes)


def test_notes_on_one_series_name_tests_that_take_one_series():
    y, noise = walks(0, 100, 1), np.random.default_rng(0).standard_normal(100)
    notes = [*pr.fmols(y, walks(1, 100, 1)).notes, *pr.fmols(y, noise).notes]
    named = set(re.findall(r"(?:with|use) (\w+)", " ".join(notes))) & {*CATALOGUE, "diagnose"}
    assert named == {"adf", "johansen_fisher"}
    assert pr.johansen_fisher(y, walks(1, 100, 1), reps=19).pvalue > 0
