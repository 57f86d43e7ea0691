"""The three solvers."""

import math
import os
from collections.abc import Callable, Sequence
from typing import Any, Literal, TypeVar

import numpy as np

from . import _labels, _native, _numbers, _settings
from ._model import Model, Sense
from ._numbers import Matrix, Vector
from ._results import Array, FrontierResult, LmpResult, Result, SolveResult
from ._settings import Progress, Settings, Solver, choice, distance, share

_Kind = TypeVar("_Kind", bound=Result)


def _model(C: Model | Matrix, *rest: Any) -> Model:
    if not isinstance(C, Model):
        return Model(C, *rest)
    for name, value in zip(("A_ub", "b_ub", "A_eq", "b_eq", "bounds", "sense"), rest, strict=True):
        if value is not None:
            raise ValueError(f"{name} cannot be given with a Model, which is complete")
    return C


def _ordered(model: Model, cone: Matrix, dualcone: Matrix) -> _native.Model:
    if cone is None and dualcone is None:
        return model._native
    if cone is not None and dualcone is not None:
        raise ValueError("cone cannot be given with dualcone")
    name, vectors = ("dualcone", dualcone) if cone is None else ("cone", cone)
    rows, width = _numbers.matrix(vectors, name)
    if width != (objectives := len(model.objectives)):
        raise ValueError(
            f"{name} must have a column for each objective, so {objectives}, but it has {width}"
        )
    try:
        return model._native.with_cone(rows, cone is None)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _result(
    kind: type[_Kind], model: Model, answer: _native.Answer, interruption: BaseException | None
) -> _Kind:
    result = kind(answer, model._loader)
    if interruption is not None:
        vars(interruption)["partial"] = result
        raise interruption
    return result


def _on_arrays(function: Callable[[Array, Array], object]) -> Callable[[Any, Any], object]:
    def array(values: list[Any]) -> Array:
        return np.array([_numbers.fraction(v) if isinstance(v, str) else v for v in values])

    return lambda x, y: function(array(x), array(y))


def solve(
    C: Model | Matrix,
    A_ub: Matrix = None,
    b_ub: Vector = None,
    A_eq: Matrix = None,
    b_eq: Vector = None,
    bounds: Any = None,
    sense: Sense | Sequence[Sense] | None = None,
    *,
    cone: Matrix = None,
    dualcone: Matrix = None,
    faces: bool = False,
    max_vertices: int | None = None,
    exact: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Progress = None,
    checkpoint: str | os.PathLike[str] | None = None,
    checkpoint_interval: float | None = None,
    count: bool = False,
    on_vertex: Callable[[Array, Array], object] | None = None,
    search: Literal["adjacency", "reverse"] = "adjacency",
    method: Literal["cone", "paper"] = "cone",
    backend: str = "simplex",
    unchecked: bool = False,
    trace: Callable[[str], object] | None = None,
) -> SolveResult:
    """Find every efficient vertex, edge and ray.

    The problem is a `Model`, or the arguments that make one. An infeasible or unbounded problem is
    a status, and a limit that is reached gives the status `stopped` with what was found.

    Args:
        cone: Rows that generate the ordering cone: the changes in the objectives that count as
            worse, with maximised objectives negated. It takes the place of any in the model's file.
        dualcone: Instead, rows of weights. A change is worse if it lowers no such weighted sum.
        faces: Also list the maximal efficient faces.
        max_vertices: Stop if there are more vertices than this.
        exact: Use rational arithmetic, and give `Fraction`s.
        threads: Use at most this many. The default is one for each core.
        time_limit: Stop after this many seconds.
        memory_limit: Stop before the whole process holds this many bytes, or a size like `"1G"`.
        progress: Whether to show a progress bar, or a function that is given the same numbers. By
            default there is one in a terminal or a notebook.
        checkpoint: Save progress in this file, and resume from it if it exists.
        checkpoint_interval: The seconds between saves. The default is 60.
        count: Give only `counts`, which is faster.
        on_vertex: Is given `x` and `y` of each vertex as it is found. A true result stops the run.
        search, method, backend, unchecked: As on the command line.
        trace: Is given the text of each tableau, direction and verdict.

    Raises:
        ValueError: An argument, which the message names, is not valid.
        ArithmeticError: Floating point could not be trusted. `exact=True` gets past this.
        KeyboardInterrupt: On Ctrl-C. Its attribute `partial` holds what was found.
    """
    model = _model(C, A_ub, b_ub, A_eq, b_eq, bounds, sense)
    if (faces and count) or (on_vertex and (faces or count)):
        raise ValueError("only one of faces, count and on_vertex can be given")
    backends = ("simplex", "minilp", "microlp", "clarabel", "highs", "sparse", "exact")
    own = {
        "faces": bool(faces),
        "count": bool(count),
        "search": choice(search, "search", ("adjacency", "reverse")),
        "method": choice(method, "method", ("cone", "paper")),
        "backend": choice(backend, "backend", backends),
        "unchecked": bool(unchecked),
        "trace": trace,
        "on_vertex": on_vertex and _on_arrays(on_vertex),
    }
    with Settings(exact, threads, time_limit, memory_limit, progress) as settings:
        settings.for_search(max_vertices, checkpoint, checkpoint_interval)
        ending = _native.solve(_ordered(model, cone, dualcone), settings, own)
    return _result(SolveResult, model, *ending)


def frontier(
    C: Model | Matrix,
    A_ub: Matrix = None,
    b_ub: Vector = None,
    A_eq: Matrix = None,
    b_eq: Vector = None,
    bounds: Any = None,
    sense: Sense | Sequence[Sense] | None = None,
    *,
    cone: Matrix = None,
    dualcone: Matrix = None,
    facets: bool = False,
    epsilon: float = 0,
    max_vertices: int | None = None,
    exact: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Progress = None,
    checkpoint: str | os.PathLike[str] | None = None,
    checkpoint_interval: float | None = None,
    count: bool = False,
    plans: bool = True,
    faces: bool = False,
    ranges: bool = False,
    gap: float | str = 0,
    points: int | None = None,
    supported: bool = False,
    solver: Solver = "own",
    engine: Literal["walk", "inner"] | None = None,
    bensolve_files: str | os.PathLike[str] | None = None,
    hints: bool = False,
) -> FrontierResult:
    """Find the trade-off surface in objective space, even of a large, degenerate or integer model.

    Other arguments, and errors, are as for `solve`.

    Args:
        facets: Also list the facets, which can far outnumber the vertices.
        epsilon: Approximate. The true frontier may be better by this much in every objective.
        plans: Whether to keep `x`. Without it, `x` has no rows.
        faces: Also describe every efficient plan, by the maximal efficient faces.
        ranges: The same, with each variable's range over each face.
        gap: Approximate to within this share of each objective's range, such as 0.001 or `"0.1%"`.
        points: Find this many efficient points, evenly spread, without listing the frontier.
        supported: Of an integer model, find only the extreme points.
        solver: Who solves the large programs. `"highs"` needs `pip install molp[highs]`.
        engine: Walk the efficient bases, or grow an inner approximation. The default chooses.
        bensolve_files: Also write Bensolve's nine files, with this prefix.
        hints: Store bases in the JSON, with which a proof needs no solver. It implies `facets`.
    """
    model = _model(C, A_ub, b_ub, A_eq, b_eq, bounds, sense)
    native, gap = _ordered(model, cone, dualcone), share(gap, "gap")
    if math.isinf(epsilon := distance(epsilon, "epsilon")):
        raise ValueError("epsilon must be finite")
    if (faces or ranges) and (epsilon or gap):
        raise ValueError("faces needs the whole frontier, with no epsilon or gap")
    if bensolve_files is not None and (count or not plans):
        raise ValueError("bensolve_files needs the vertices and their plans")
    if hints and count:
        raise ValueError("hints needs the vertices")
    own = {
        "facets": bool(facets),
        "hints": bool(hints),
        "faces": bool(faces or ranges),
        "ranges": bool(ranges),
        "epsilon": epsilon,
        "engine": engine and choice(engine, "engine", ("walk", "inner")),
        "bensolve_files": bensolve_files and os.fspath(bensolve_files),
    }
    with Settings(exact, threads, time_limit, memory_limit, progress, solver) as settings:
        settings.for_search(max_vertices, checkpoint, checkpoint_interval)
        if points is None and not native.has_integers():
            own |= {"count": bool(count), "plans": bool(plans), "gap": gap}
            ending = _native.frontier(native, settings, own)
        else:
            if points is not None:
                own |= {
                    "gap": gap,
                    "supported": supported,
                    "max_vertices": max_vertices,
                    "checkpoint": settings.checkpoint,
                }
            if unfit := [name for name, value in own.items() if value]:
                raise ValueError(
                    f"{unfit[0]} cannot be used with {'points' if points else 'integer variables'}"
                )
            number, keeps = _settings.count(points, "points"), bool(plans) and not count
            ending = _native.points(native, settings, number, bool(supported), gap, keeps)
    return _result(FrontierResult, model, *ending)


def lmp(
    C: Model | Matrix,
    A_ub: Matrix = None,
    b_ub: Vector = None,
    A_eq: Matrix = None,
    b_eq: Vector = None,
    bounds: Any = None,
    sense: Sense | Sequence[Sense] | None = None,
    *,
    exponents: Vector = None,
    method: Literal["prune", "enumerate"] = "prune",
    any_sign: bool = False,
    exact: bool = False,
    threads: int | None = None,
    time_limit: float | None = None,
    memory_limit: int | str | None = None,
    progress: Progress = None,
) -> LmpResult:
    """Find the least or greatest product of the objectives, and prove it.

    If all are minimised, each must be positive on the feasible set, and every optimal vertex is
    listed. If all are maximised, one plan is given: the best of those with every factor positive.
    For factors with constants, pass a `Model`. Other arguments, and errors, are as for `solve`,
    and `exact=True` raises `ValueError` where the optimum is irrational.

    Args:
        exponents: A positive power for each objective. The default is as in the file, or all 1.
        method: For a least product, branch and bound, or visit every efficient vertex.
        any_sign: Let factors be 0 or negative, and optimise the product with its sign.
    """
    model = _model(C, A_ub, b_ub, A_eq, b_eq, bounds, sense)
    enumerates = choice(method, "method", ("prune", "enumerate")) == "enumerate"
    powers = None
    if exponents is not None:
        exponents = _labels.reordered(exponents, model.objectives, "exponents", "objectives")
        powers = _numbers.vector(exponents, "exponents", len(model.objectives), "objective")
    with Settings(exact, threads, time_limit, memory_limit, progress) as settings:
        ending = _native.lmp(model._native, settings, powers, enumerates, bool(any_sign))
    return _result(LmpResult, model, *ending)
