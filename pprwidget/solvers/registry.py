"""The solvers and their options.

A new solver needs an entry in `SOLVERS`, a kernel, and a function in api/solvers.py.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pprwidget import _checks as checks
from pprwidget.engine import run
from pprwidget.solvers import grids

Options = dict[str, Any]


class DefaultDepth(float):
    """Marks the default eps, so that it can be told from the same number given by the caller."""


AUTO = "auto"
DEFAULT_EPS = DefaultDepth(1e-4)
DEFAULT_MAX_MEMORY = 1e9
DEFAULT_MAX_SUPPORT = 5_000


def _within(interval: str, remark: str) -> Callable[[str, Any], float]:
    return partial(checks.number, interval=interval, remark=remark)


_CHECKS: dict[str, Callable[[str, Any], Any]] = {
    "alpha": _within("(0, 1)", "It is the chance of following an edge."),
    "eps_min": checks.accuracy,
    "rho": _within("[0, 1)", "For rho = 1, use exact_path."),
    "eps_max": checks.accuracy,
    "resolution": _within("[0, 1)", "It is the share by which eps falls between records."),
    "max_volume": _within("(0, 1]", "It is a share of the whole."),
    "max_support": partial(checks.whole_number, low=1),
    "n_eps": partial(checks.whole_number, low=1, high=grids.MOST_GRID_VALUES),
    "theta": _within("(0, 1)", "It is the ratio of one eps to the last."),
    "seed_weights": partial(checks.one_of, choices=(None, "degree")),
    "max_memory": _within("[1e4, inf]", "It counts bytes."),
}
_MAY_BE_NONE = ("eps_max", "max_volume", "max_support", "n_eps", "theta", "resolution")
_SHARED = {
    "alpha": 0.99,
    "eps_min": DEFAULT_EPS,
    "max_volume": None,
    "seed_weights": None,
    "max_memory": DEFAULT_MAX_MEMORY,
}


def checked_option(name: str, value: Any, called: str | None = None) -> Any:
    return None if value is None and name in _MAY_BE_NONE else _CHECKS[name](called or name, value)


@dataclass(frozen=True, eq=False, kw_only=True)
class Solver:
    name: str
    function_name: str
    defaults: Options  # every option that it takes
    kernel: Callable[[run.Job], run.Result]
    fixed: Options = field(default_factory=dict)
    depth_name: str = "eps_min"  # what its function calls eps_min
    # These return derived options, such as the grid: for a new run, and for a change of eps_min.
    plan: Callable[[Options], Options] = lambda _options: {}
    deepen: Callable[[Options, float], Options] = lambda _options, _eps_min: {}
    resumes: bool = True
    is_continuous: bool = False  # exact between its records
    has_one_record: bool = False  # so a grid must find its automatic depth

    def __reduce__(self) -> tuple[Any, ...]:
        return solver_named, (self.name,)

    def keyword(self, option: str) -> str:
        return self.depth_name if option == "eps_min" else option

    def from_call(self, keywords: Options, caller: str) -> Options:
        """Turn the keywords of a public call into options, and refuse unknown ones."""
        names = {self.keyword(name): name for name in self.defaults}
        if unknown := sorted(set(keywords) - set(names)):
            raise TypeError(
                f"{caller} got an unexpected keyword argument {unknown[0]!r} "
                f"for solver={self.name!r}."
            )
        return {names[keyword]: value for keyword, value in keywords.items()}

    def checked(self, given: Options) -> Options:
        """Validate the options and fill in the rest. Those that it does not take are dropped."""
        options = {
            name: checked_option(name, given.get(name, default), self.keyword(name))
            for name, default in self.defaults.items()
        }
        eps_min, eps_max = options["eps_min"], options.get("eps_max")
        if eps_max is not None and eps_max < eps_min:
            raise ValueError(f"eps_max ({eps_max:g}) is below eps_min ({eps_min:g}). Raise it.")
        return options | self.fixed | self.plan(options)


SOLVERS = {
    solver.name: solver
    for solver in (
        Solver(
            name="path",
            function_name="ppr_path",
            defaults=_SHARED | {"rho": 0.9, "eps_max": None, "resolution": None},
            kernel=run.run_path,
        ),
        Solver(
            name="grid",
            function_name="ppr_grid",
            defaults=_SHARED | {"eps_max": 0.1, "n_eps": None, "theta": None},
            fixed={"rho": 0.0},
            kernel=run.run_grid,
            plan=grids.geometric,
            deepen=grids.continued,
        ),
        Solver(
            name="push",
            function_name="ppr_push",
            defaults=_SHARED | {"rho": 0.0},
            depth_name="eps",
            kernel=run.run_grid,
            plan=grids.one_value,
            deepen=grids.continued,
            has_one_record=True,
        ),
        Solver(
            name="exact",
            function_name="exact_path",
            defaults=_SHARED | {"max_support": DEFAULT_MAX_SUPPORT},
            fixed={"rho": 1.0},
            kernel=run.run_exact,
            resumes=False,  # that would need its factor, which is too large to keep
            is_continuous=True,
        ),
    )
}


def solver_named(name: Any) -> Solver:
    if not isinstance(name, str) or name not in SOLVERS:
        raise ValueError(f"solver must be one of {list(SOLVERS)}, but it is {name!r}.")
    return SOLVERS[name]
