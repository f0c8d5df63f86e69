"""Every table and graph that can be rerun, by name. Links depend on the names."""

from tsrs import checks
from tsrs.studies.papers import alonso, mcmurry, politis_white, saving_rate, zhou
from tsrs.studies.papers.experiment import Experiment

EXPERIMENTS: dict[str, Experiment] = {
    experiment.name: experiment
    for experiment in (
        *politis_white.EXPERIMENTS,
        *alonso.EXPERIMENTS,
        *mcmurry.EXPERIMENTS,
        *zhou.EXPERIMENTS,
        saving_rate.EXPERIMENT,
    )
}


def experiment_named(name: str) -> Experiment:
    return EXPERIMENTS[checks.one_of(name, "table", EXPERIMENTS)]
