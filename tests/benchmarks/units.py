"""The convergence of MUSE, as in figure 1 of Ling 2008, and the inventory's size.

    python -m tests.benchmarks.units PROJECT [--figure FILE.png]

The error rate counts the units of a recording in the inventory that a search from its text does not
find again. A join that was spoken costs nothing, so any heavy join weight lowers it, and one set by
hand is reported beside MUSE. The rate shows that the descent works on its criterion. It says
nothing of new text, for which see `quality`. The figure needs matplotlib.
"""

import argparse
from dataclasses import replace
from pathlib import Path

from tests.benchmarks.gp import megabytes
from voicebuilder_core.methods.units import muse
from voicebuilder_core.methods.units.observations import MODELS
from voicebuilder_core.project.folder import Project

SENTENCES = 100  # of the inventory, which neither tuned MUSE nor chose its iteration
JOIN_WEIGHTS = (30, 100)
ERROR_LABELS = ("sentences tuned on", "validation sentences")


def with_join_weight(parameters, weight):
    """Only the weight of the spectrum's join is changed."""
    weights = dict(zip(MODELS, parameters.weights, strict=True)) | {"spectrum_join": float(weight)}
    return replace(parameters, weights=tuple(weights.values()))


def draw(curves, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.6), layout="constrained")
    colours = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")
    panels = {
        "Inventory's units not found again, %": muse.ERROR_CURVES,
        "Weight": muse.WEIGHT_CURVES,
    }
    labels = dict(zip(muse.ERROR_CURVES, ERROR_LABELS, strict=True))
    for plot, (title, names) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        for name, colour, marker in zip(names, colours, "osv^D", strict=False):
            label = labels.get(name, name.removeprefix("weight of ").replace("_", " "))
            plot.plot(curves[name], marker=marker, color=colour, label=label)
        plot.set(xlabel="Iteration", ylabel=title, ylim=0)
        plot.grid(alpha=0.3)
        plot.legend(fontsize=8)
    figure.savefig(path, dpi=90)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("project", type=Path)
    parser.add_argument("--figure")
    arguments = parser.parse_args()
    build = Project(arguments.project).stored_build()
    voice, model, curves = build.voice, build.voice.model("units"), build.stages["units"].curves
    catalogue, hours = model.catalogue, model.inventory.seconds / 3600
    assert not set(build.split.test) & set(model.inventory.recordings)
    size = megabytes(voice, "hmm", "units") - megabytes(voice, "hmm")
    print(f"{len(model.inventory):,} units, {catalogue.pruned.mean():.1%} pruned")
    print(f"The inventory and its models: {size:.1f} MB, {size / hours:.1f} MB an hour")
    for name, values in curves.items():
        print(f"{name}: {', '.join(f'{value:.2f}' for value in values)}")
    tuned_on = set(muse.tuning_sentences(catalogue, build.split.training))
    others = [name for name in build.split.training if name not in tuned_on][:SENTENCES]
    trials = [muse.TuningSentence.of(catalogue, name) for name in others]
    rows = {"Weights of 1": catalogue.untuned, "MUSE": model.tuned}
    for weight in JOIN_WEIGHTS:
        rows[f"Untuned, spectral join's weight {weight}"] = with_join_weight(
            catalogue.untuned, weight
        )
    print(f"Units not found again, in {len(trials)} sentences that the inventory holds:")
    for name, parameters in rows.items():
        contests = [muse.Contest.of(one, parameters, catalogue.observations) for one in trials]
        print(f"  {name}: {muse.error_rate(contests):.1f}%", flush=True)
    print(
        "A heavy join weight finds a recording again by construction. This is no test of new text."
    )
    if arguments.figure:
        draw(curves, arguments.figure)


if __name__ == "__main__":
    main()
