"""`find_models` and its command, with few starts. `./dev bench finding` runs the whole search."""

import json
import math
import pickle
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import numpy as np
import pytest
from checks import assert_close
from planet import TRUTH, data_sets, observe

import aelens
from aelens.modelling._find import arguments, cells, chords, command, planets, sources, tournament
from aelens.modelling._find.condensed import condensed
from aelens.modelling._find.partners import degenerate
from aelens.modelling._find.single import is_upside_down
from aelens.modelling._find.survey import FINE, Survey
from aelens.modelling._find.verdict import judge
from aelens.modelling._grid import distinct, refine

CENTRAL = {"s": 1.6, "q": 1e-3, "rho": 0.004, "t0": 100.0, "u0": 0.01, "tE": 30.0, "alpha": 1.9}
FREE = tuple(CENTRAL)
EPOCHS = np.r_[40:160:2.0, 99:101:0.04]


@pytest.fixture(scope="module", autouse=True)
def few_starts():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(cells, "AXES", {"s": [0.7, 1.5], "q": [2e-3], "alpha": cells.AXES["alpha"]})
        patch.setattr(planets, "_MASS_RATIOS", (1e-3,))
        patch.setattr(tournament, "_HEATS", tuple(h._replace(entries=3) for h in tournament._HEATS))
        patch.setattr(chords, "_MASS_RATIOS", (1e-3,))
        patch.setattr(tournament, "_MOST_ROUNDS", 0)
        patch.setattr(tournament, "_MOST_RETRIES", 0)
        patch.setattr(refine, "_MOST_ROUNDS", 0)
        patch.setattr(sources, "_FINALISTS", 1)
        yield


def find(data, **options):
    return aelens.find_models(data, **{"workers": 1, "progress": False, **options})


def central():
    return [observe(EPOCHS, 20, -15, seed=1, **CENTRAL)]


@pytest.fixture(scope="module")
def path(tmp_path_factory):
    return tmp_path_factory.mktemp("find") / "search.jsonl"


@pytest.fixture(scope="module")
def found(path):
    return find(central(), path=path)


def test_finds_the_close_and_the_wide_planet(found):
    event = aelens.Event(central())
    assert found.preferred == "binary lens" and found.best is found[0]
    assert found[0].converged and found[0].chi2 < event.chi2(**CENTRAL)
    assert_close(sorted(fit.model["s"] for fit in found[:2]), [1 / 1.6, 1.6], 0.15)
    assert [fit.chi2 for fit in found] == sorted(fit.chi2 for fit in found)
    assert all(0 <= fit.model["alpha"] < math.tau for fit in found)
    for fit in (*found, found.single_lens, found.two_sources):
        assert_close(event.chi2(**fit.model), fit.chi2, 1e-4)
    assert abs(found.anomalies[0].time - 100) < 0.5
    assert aelens.plot.chi2_map(found).lines[1].get_xydata()[0, 0] == found[0].model["s"]


def test_resumes_on_an_executor_with_the_same_result(found, path, tmp_path):
    lines, copy, counts = path.read_bytes().splitlines(True), tmp_path / "copy.jsonl", []
    copy.write_bytes(b"".join(lines[:-9]) + lines[-9][:20])
    with ThreadPoolExecutor(2) as executor:
        options = {"executor": executor, "workers": None, "progress": lambda *n: counts.append(n)}
        again = find(central(), path=copy, **options)
    assert len(counts) == 9 and [fit.model for fit in again] == [fit.model for fit in found]
    assert aelens.GridResult.load(copy).shape == (2, 1, 4)
    with pytest.raises(ValueError, match="differs in its data"):
        find(aelens.Event(central(), min_blend_flux=0), path=copy)


def test_a_single_lens_with_parallax_needs_no_planet(capsys):
    frame = {"t0_par": 100, "time_scale": "hjd_utc", "time_offset": 2458200}
    t = np.r_[0:200:2.0]
    parallax = aelens.Parallax(t, coordinates="18:00:00 -30:00:00", **frame)
    model = {"q": 0, "rho": 0, "tE": 60, "piEN": 0.2, "piEE": 0.3, "parallax": parallax}
    found = find(aelens.Event([observe(t, 2000, 0, 1, **model)], parallax=parallax))
    assert found.preferred == "single lens" and "No planet is needed" in str(found)
    assert abs(found.best.model["piEE"] - 0.3) < 3 * found.best.errors["piEE"] < 0.2
    assert {fit.model["u0"] > 0 for fit in found} == {True, False}
    assert not capsys.readouterr().err


def test_two_sources_are_seen_as_such():
    second = {"t0_2": 112.0, "u0_2": 0.05, "flux_ratio": 0.3}
    found = find([observe(np.r_[60:140:0.7], 100, 0, 1, q=0, rho=0, **second)])
    assert found.preferred == "two sources"
    assert_close([found.best.model[name] for name in second], list(second.values()), 0.1)


@pytest.mark.parametrize(
    ("lead", "kind", "opening"),
    [
        (30, "binary lens", "A binary lens fits best"),
        (3, "binary lens", "The data cannot tell a second lens from a second source: a binary"),
        (-3, "two sources", "The data cannot tell a second lens from a second source: two"),
        (-30, "two sources", "No planet is needed: two sources fit best"),
    ],
)
def test_the_verdict_rules_out_a_planet_only_by_a_clear_lead(found, lead, kind, opening):
    rival = replace(found[0], chi2=found[0].chi2 + lead)
    judged, verdict = judge(aelens.Event(central()), found[0], found.single_lens, rival)
    assert judged == kind and verdict.startswith(opening)


def test_an_outlier_is_no_planet_and_no_event():
    t, flux, error = observe(np.r_[60:140:1.0], 100, 0, 1, q=0, rho=0)
    flux[20] += 70
    found = find([(t, flux, error)])
    assert found.preferred == "single lens" and "outliers" in found.verdict
    t, flux, error = observe(t, 0, 100, 1)
    flux[20] += 2000
    found = find([(t, flux, error)])
    assert found.preferred == "no event" and "one or two points" in found.verdict


def test_magnitudes_in_place_of_fluxes_are_noticed():
    t, flux, error = central()[0]
    assert is_upside_down(aelens.Event([(t, -flux, error)]))
    assert not is_upside_down(aelens.Event(central()))


def test_models_load_as_they_were_saved(found, tmp_path):
    found.save(tmp_path / "models.json")
    loaded = aelens.FoundModels.load(tmp_path / "models.json")
    assert [fit.at_bounds for fit in loaded] == [fit.at_bounds for fit in found]
    assert str(loaded) == str(found) == str(pickle.loads(pickle.dumps(found)))
    assert loaded[0].model == found[0].model and loaded.anomalies == found.anomalies
    assert np.array_equal(loaded[0].covariance, found[0].covariance)
    record = json.loads((tmp_path / "models.json").read_text())
    for change, message in (
        ({"version": 2}, "format version 2"),
        ({"single_lens": {}}, "damaged: it has no 'model'"),
        ({"format": "aelens-grid"}, "not a file of models"),
    ):
        (tmp_path / "models.json").write_text(json.dumps(record | change))
        with pytest.raises(ValueError, match=message):
            aelens.FoundModels.load(tmp_path / "models.json")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        ([([1, 2, 3, 4], [1, 3, 2, 1], [1] * 4)], "fewer points"),
        ([(EPOCHS, 0 * EPOCHS, 1 + 0 * EPOCHS)], "no light curve"),
        ([*central(), (EPOCHS + 2450000, EPOCHS, EPOCHS)], "data set 1 has 2450158"),
    ],
)
def test_bad_data_raise_before_a_file_is_made(tmp_path, data, message):
    with pytest.raises(ValueError, match=message):
        find(data, path=tmp_path / "search.jsonl")
    assert not list(tmp_path.iterdir())


def test_astrometry_alone_is_refused():
    t = 2458000 + EPOCHS
    parallax = aelens.Parallax(t, coordinates="270 -30", t0_par=t[0], time_scale="jd_tdb")
    positions = aelens.Astrometry(t, EPOCHS, EPOCHS, EPOCHS, EPOCHS, parallax=parallax)
    with pytest.raises(ValueError, match="only astrometry"):
        find(aelens.Event([], astrometry=positions))


def test_condensed_data_keep_differences_in_chi2():
    event = aelens.Event([observe(np.linspace(0, 200, 8000), 300, 50, seed=3)])
    few, other = condensed(event, [(100, 3)], FINE), TRUTH | {"tE": 30.02, "q": 0.00402}
    assert few.data[0].t.size < 400
    expected = event.chi2(**other) - event.chi2(**TRUTH)
    assert expected > 20
    assert_close(few.chi2(**other) - few.chi2(**TRUTH), expected, 0.1)


def test_the_host_is_found_beside_a_brighter_wide_planet():
    wide = {"s": 3.0, "q": 3e-3, "rho": 1e-3, "u0": 0.9, "tE": 10.0, "alpha": 0.345}
    survey = Survey(aelens.Event([observe(np.r_[30:170:0.1], 300, 0, 1, **wide)]))
    assert any(abs(host["t0"] - 100) < 1 for host in survey.hosts)
    assert any(abs(each[0].time - 75) < 1 for each in survey.anomalies)


def test_the_outer_partner_mirrors_the_inner_about_the_source():
    model = TRUTH | {"q": 1e-7, "s": 1.1, "u0": 0.3, "alpha": math.pi / 2}
    on_the_source = (0.3 + math.sqrt(0.3**2 + 4)) / 2
    starts = degenerate(aelens.Event(data_sets()), model, [])
    assert_close([start["s"] for start in starts], [1 / 1.1, on_the_source**2 / 1.1], 1e-6)


def test_other_names_of_one_solution_are_merged():
    event = aelens.Event(data_sets())
    names = [
        TRUTH | {"u0": -0.1, "alpha": -0.8},
        TRUTH | {"q": 250.0, "alpha": 0.8 + math.pi},
        TRUTH | {"alpha": 0.8 + math.tau},
    ]
    fits = [event.fit(FREE, threads=1, **model) for model in names]
    for fit in map(distinct.in_standard_form, fits):
        assert_close(
            [fit.model[n] for n in FREE],
            [fits[2].model[n] % (math.tau if n == "alpha" else 1e9) for n in FREE],
            1e-2,
        )
        assert_close(fit.covariance[[1, 4], [0, 0]], fits[2].covariance[[1, 4], [0, 0]], 0.1)
    assert len(distinct.merged(event, fits)) == 1


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    np.savetxt("data.txt", np.transpose(central()[0]), fmt="%.17g")
    return tmp_path


def test_the_command_resumes_prints_and_saves(found, path, folder, capsys):
    (folder / "planet.search.jsonl").write_bytes(path.read_bytes())
    assert command.main(["--flux", "data.txt", "--Output=planet", "--workers", "1"]) == 0
    assert capsys.readouterr().out == f"{found}\n"
    assert {each.name for each in folder.iterdir()} == {"data.txt", "planet.json", "planet.png"}
    assert aelens.FoundModels.load("planet.json")[0].model == found[0].model
    assert (folder / "planet.png").read_bytes().startswith(b"\x89PNG")


def test_the_command_replaces_another_search_only_when_told(path, found, folder, capsys):
    np.savetxt("data.txt", np.transpose(observe(EPOCHS, 0, 100, 1)))
    (folder / "models.search.jsonl").write_bytes(path.read_bytes())
    words = ["--flux", "data.txt", "--workers", "1", "--quiet"]
    assert command.main(words) == 2 and "or --overwrite" in capsys.readouterr().err
    assert (folder / "models.search.jsonl").read_bytes() == path.read_bytes()
    assert command.main([*words, "--overwrite"]) == 0
    assert "No event: a constant" in capsys.readouterr().out
    assert {each.name for each in folder.iterdir()} == {"data.txt", "models.json", "models.png"}


def test_a_blend_flag_describes_the_file_before_it(folder):
    words = "--min-blend-flux -1e3 --flux data.txt --flux data.txt --min-blend-flux 0"
    event, _ = arguments.read_event(
        arguments.parse(f"{words} --flux data.txt --blend-flux -3".split())
    )
    free = aelens.Event(central()).fit_fluxes(**CENTRAL)[0].blend_flux
    assert_close(
        [fit.blend_flux + 1 for fit in event.fit_fluxes(**CENTRAL)], [free + 1, 1, -2], 1e-9
    )


def test_the_command_names_files_rather_than_data_sets(folder, capsys):
    np.savetxt("late.txt", np.transpose([EPOCHS + 2450000, EPOCHS, EPOCHS]))
    assert command.main(["--flux", "data.txt", "--flux", "late.txt"]) == 2
    assert "data.txt has 40 and late.txt has 2450158" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("words", "code", "message"),
    [
        ("--mag absent.txt", 2, "absent.txt: No such file"),
        ("--flux data.txt --output absent/planet", 3, "absent/planet.json: No such file"),
        ("--flux data.txt --output .", 2, "needs a name"),
        ("--flux data.txt --output old", 2, "old.json exists"),
        ("--flux old.json --output old --overwrite", 2, "one of the data files"),
        ("--flux data.txt --band linear:x", 2, "--band linear:x"),
        ("--flux data.txt --coords 270,-30", 2, "needs both --coords and --time-scale"),
        ("data.txt", 2, "put --mag or --flux"),
    ],
)
def test_the_command_refuses_before_it_searches(folder, capsys, words, code, message):
    text = (folder / "data.txt").read_text()
    (folder / "old.json").write_text(text)
    with pytest.raises(SystemExit) as stop:
        raise SystemExit(command.main(words.split()))
    assert stop.value.code == code and message in capsys.readouterr().err
    assert {each.read_text() for each in folder.iterdir()} == {text}
