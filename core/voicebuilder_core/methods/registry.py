"""Every method that there is. Builds, files, commands and the app all look here."""

from collections.abc import Mapping

from voicebuilder_core.methods.gp.method import GpMethod
from voicebuilder_core.methods.hmm.method import HmmMethod
from voicebuilder_core.methods.interface import Capabilities, Method
from voicebuilder_core.methods.trajectory.method import TrajectoryMethod
from voicebuilder_core.methods.units.method import UnitMethod

# In the order of training, the plainest first.
METHODS: dict[str, type[Method]] = {
    method.name: method for method in (HmmMethod, TrajectoryMethod, GpMethod, UnitMethod)
}


def method_names() -> tuple[str, ...]:
    return tuple(METHODS)


def method_title(name: str) -> str:
    return METHODS[name].title if name in METHODS else name


def capabilities(name: str) -> Capabilities:
    return METHODS[name].capabilities


def stored_method(tag: str) -> type[Method]:
    """The class of a stored model. Raises ValueError."""
    if tag not in METHODS:
        raise ValueError(f'it holds a method, "{tag}", that this Voicebuilder does not have')
    return METHODS[tag]


def exportable(models: Mapping[str, Method], default: str) -> dict[str, Method]:
    """Best first: the default, then the most refined. Failing those, the HMM that all hold."""
    ranked = [models[name] for name in (default, *reversed(METHODS)) if name in models]
    found = {model.name: model for model in ranked if model.capabilities.exports}
    return found or {HmmMethod.name: HmmMethod(ranked[0].acoustic, ranked[0].gv)}
