"""The convergence of MUSE, as in figure 1 of Ling 2008, and the inventory's size.

    python -m tests.benchmarks.units PROJECT [--figure FILE.png]

The held-out curve's sentences chose the iteration, so the error is also measured on sentences of
the inventory that MUSE never saw at all. The figure needs matplotlib.
"""

import argparse
from pathlib import Path

from tests.benchmarks.gp import megabytes
from voicebuilder_core.methods.units import muse
from voicebuilder_core.project.folder import Project

FRESH_SENTENCES = 100


def draw(curves, path):
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 3.6), layout="constrained")
    colours = ("#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00")
    panels = {"Unit selection error rate, %": muse.ERROR_CURVES, "Weight": muse.WEIGHT_CURVES}
    for plot, (title, names) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        for name, colour, marker in zip(names, colours, "osv^D", strict=False):
            label = name.removeprefix("weight of ").replace("_", " ")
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
    fresh = [name for name in build.split.training if name not in tuned_on][:FRESH_SENTENCES]
    trials = [muse.Trial.of(catalogue, name) for name in fresh]
    for name, parameters in {"Weights of 1": catalogue.untuned, "MUSE": model.tuned}.items():
        contests = [muse.Contest.of(one, parameters, catalogue.observations) for one in trials]
        print(f"{name}: {muse.error_rate(contests):.1f}% on {len(trials)} sentences never seen")
    if arguments.figure:
        draw(curves, arguments.figure)


if __name__ == "__main__":
    main()
