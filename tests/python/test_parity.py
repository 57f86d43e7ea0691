"""Whatever the command line can do, Python can do too."""

import inspect
import json
import pickle
import re
import subprocess
import sys
from fractions import Fraction
from pathlib import Path

import matplotlib.pyplot as plt
import pytest

import molp
from support import BEND, LONG, ROOT

COMMAND = Path(sys.executable).with_name("molp")
ENERGY, PROJECTS = ROOT / "examples/energy-mix.lp", ROOT / "examples/projects.lp"

# Flags whose counterpart has another name, and those that a result's own methods stand for.
RENAMED = {"no_plans": "plans", "point": "plan", "to": "format"}
BY_RESULTS = {"help", "json", "output"}
# These commands take --solver, and say that they have no use for it.
OWN_SIMPLEX = {"solve", "lmp", "convert"}


def run(*words):
    return subprocess.run([COMMAND, *words], capture_output=True, text=True)


def test_every_flag_has_a_counterpart():
    commands = set(re.findall(r"^  (\w+)  ", run("--help").stdout.split("Commands:")[1], re.M))
    commands -= {"help", "man", "completions"}
    assert len(commands) >= 7
    for command in commands:
        flags = re.findall(r"^ +(?:-\w, )?--([\w-]+)", run(command, "--help").stdout, re.M)
        function = molp.Model.write if command == "convert" else getattr(molp, command)
        known = {*inspect.signature(function).parameters, *inspect.signature(molp.read).parameters}
        known |= BY_RESULTS | ({"solver"} if command in OWN_SIMPLEX else set())
        names = {RENAMED.get(name, name) for name in (flag.replace("-", "_") for flag in flags)}
        assert (command, len(names) > 8, names - known) == (command, True, set())


def test_the_wheel_installs_the_command():
    done = run("frontier", PROJECTS, "--solver", "highs")
    assert (done.returncode, done.stdout[:29]) == (0, "Solved: 5 nondominated points"), done.stderr
    assert run("pick", ENERGY, "--limit", "cost <= 1").returncode == 3


@pytest.mark.parametrize("solver", ["own", "highs"])
def test_pick_check_and_verify(solver):
    model = molp.read(ENERGY)
    picked = molp.pick(model, limit="emissions <= 30", order="cost", solver=solver)
    assert picked.y[0] == pytest.approx(6541.29, abs=0.005)
    assert (picked.prices[-1].change[0], picked.rates[0] > 0) == (pytest.approx(-80 / 3), True)
    assert molp.check(model, picked.x, solver=solver).status == "efficient"
    assert (
        molp.check(model, {"coal": 40, "gas": 20, "nuclear": 5, "wind": 35}).status == "dominated"
    )
    for result in [
        molp.pick(model, solver=solver),
        molp.frontier(model, solver=solver),
        molp.frontier(model, points=9),
    ]:
        assert molp.verify(model, result).status == "verified"
    exact = molp.pick(**BEND, order=["f1", "f2"], tolerance={"f1": Fraction(1, 3)}, exact=True)
    assert exact.y.tolist() == [Fraction(1, 3), Fraction(4, 3)]


@pytest.mark.parametrize("solver", ["own", "highs"])
def test_integer_models(solver):
    front = molp.frontier(molp.read(PROJECTS), solver=solver)
    assert (front.y[1].tolist(), front.kinds[1], front.ideal) == ([17, 17], "unsupported", [21, 19])
    mixed = molp.Model([[1, 2], [-1, -4]], bounds=[(0, 3), (0, 1)], integrality=[0, 1])
    assert [s.closed for s in molp.frontier(mixed, solver=solver).segments] == [
        (True, False),
        (True, True),
    ]
    with pytest.raises(ValueError, match="`x2` is an integer"):
        molp.solve(mixed)


def test_a_model_is_changed_written_and_pickled(tmp_path):
    model = molp.read(PROJECTS).edited(bounds={"park": (0, 0)}, limit={"must": "port >= 1"})
    model.write(tmp_path / "m.mps")
    for copy in [molp.read(tmp_path / "m.mps"), pickle.loads(pickle.dumps(model))]:
        assert (copy.variable("park"), copy.constraint("must").lower) == ((0, 0, True), 1)
        assert molp.frontier(copy).y.tolist() == molp.frontier(model).y.tolist()
    for name, solver in [("cone.vlp", molp.frontier), ("bargain.lp", molp.lmp)]:
        model = molp.read(ROOT / "examples" / name)
        assert solver(pickle.loads(pickle.dumps(model))).y.tolist() == solver(model).y.tolist()


def test_a_checkpoint_resumes_and_vertices_arrive_as_they_are_found(tmp_path):
    model, seen = molp.read(ROOT / "examples/yu-zeleny.lp"), []
    options = {"checkpoint": tmp_path / "state", "memory_limit": "1G", "threads": 1}
    part = molp.solve(model, on_vertex=lambda x, y: seen.append(y) or len(seen) == 10, **options)
    assert (part.status, len(part.y)) == ("stopped", 10)
    assert molp.solve(model, **options).y.tolist() == molp.solve(model).y.tolist()
    assert molp.solve(model, count=True, backend="minilp", method="paper").counts["vertices"] == 29


def test_progress_is_shown_and_its_exception_ends_the_run(capsys):
    molp.solve(molp.read(LONG), time_limit=1.5, progress=True, count=True)
    assert " found, " in capsys.readouterr().err
    with pytest.raises(ZeroDivisionError) as raised:
        molp.solve(molp.read(LONG), progress=lambda found, pending, gap: 1 / 0)
    assert raised.value.partial.status == "stopped"


@pytest.mark.parametrize(
    ("name", "lines"), [("lunch", 2), ("projects", 1), ("energy-mix", 1), ("yu-zeleny", None)]
)
def test_a_plot_joins_only_what_plans_join(name, lines):
    plt.switch_backend("agg")
    result = molp.frontier(molp.read(ROOT / f"examples/{name}.lp"))
    axes = result.plot()
    plt.close(axes.figure)
    assert len(axes.lines) == (lines or len(result.y))


def test_faces_come_with_their_limits_and_ranges():
    first = molp.frontier(**BEND, ranges=True, exact=True).faces[0]
    assert (first.dimension, first.tight) == (1, [("constraint", "A_ub[0]", "upper")])
    assert first.ranges == {"x1": (0, Fraction(2, 3)), "x2": (Fraction(2, 3), 2)}


def test_a_frontier_carries_hints(tmp_path):
    model = molp.read(ENERGY)
    result = molp.frontier(model, hints=True)
    result.save(tmp_path / "frontier.json")
    hints = json.loads((tmp_path / "frontier.json").read_text())["hints"]
    assert sum(hint["for"] == "vertex" for hint in hints) == len(result.y) == 17
    assert molp.verify(model, result).status == "verified"
    with pytest.raises(ValueError, match="hints cannot be used with points"):
        molp.frontier(model, hints=True, points=3)
