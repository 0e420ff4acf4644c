"""The background work behind the overview: splitting the seeds, and the survey."""

from collections.abc import Callable

from pprwidget.graph.data import GraphData
from pprwidget.widget.host.worker import Worker
from pprwidget.widget.overview.survey import SurveyRunner
from pprwidget.widget.protocol import Progress, Survey
from pprwidget.widget.state.seed_list import SeedList, split
from pprwidget.widget.state.state import State


class OverviewRunner:
    """Only a poll starts its work, so an explorer that is never shown does none."""

    def __init__(self, graph: GraphData, on_split: Callable[[SeedList], None]) -> None:
        self.survey = SurveyRunner(graph)
        self.is_survey_asked_for = False  # below the modules, it waits until it is
        self._splitter, self._on_split = Worker(), on_split

    def splitting(self, state: State) -> Progress | None:
        is_due = state.shows_overview and state.work.lacks_modules
        return self._splitter.progress or ({"text": "Grouping…", "share": None} if is_due else None)

    def surveying(self, state: State) -> Survey | None:
        return self.survey.status() if self._shows_survey(state) else None

    def resume(self, state: State) -> None:
        """Start or continue whatever the overview lacks, and collect what has finished."""
        if self._splitter.progress:
            self._splitter.collect()
        elif state.shows_overview and state.work.lacks_modules:
            whole, earlier = state.work.whole.request.given, state.work.seed_list
            known = earlier.modules if earlier else ()
            failed = SeedList(whole, known, error="The grouping failed.")
            self._splitter.start(
                "Grouping…",
                lambda job: split(whole, earlier, lambda share: job.report("Grouping…", share)),
                self._on_split,
                lambda: self._on_split(failed),  # or each poll would try again
            )
        elif self._shows_survey(state):
            self.survey.resume()

    def pause_unseen(self, state: State) -> None:
        if not self._shows_survey(state):
            self.survey.pause()

    def stop(self) -> None:
        self._splitter.cancel()
        self.survey.pause()

    def _shows_survey(self, state: State) -> bool:
        has_groups = state.work.lacks_modules or state.work.current_list is not None
        return state.shows_overview and (self.is_survey_asked_for or not has_groups)
