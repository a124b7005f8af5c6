"""What some languages need beyond data: agreement in gender and case, and forms of their own."""

import functools

from voicebuilder_core.text.normalising.grammars.east_asian import Chinese, Korean
from voicebuilder_core.text.normalising.grammars.german import German
from voicebuilder_core.text.normalising.grammars.polish import Polish
from voicebuilder_core.text.normalising.grammars.romance import Romance
from voicebuilder_core.text.normalising.grammars.russian import Russian
from voicebuilder_core.text.normalising.grammars.unlisted import Unlisted
from voicebuilder_core.text.normalising.tables import subtags
from voicebuilder_core.text.normalising.wording import Wording

_WORDINGS: dict[str, type[Wording]] = {
    **dict.fromkeys(("es", "fr", "it", "pt"), Romance),
    **{"de": German, "ko": Korean, "pl": Polish, "ru": Russian, "zh": Chinese},
}


@functools.lru_cache(maxsize=16)
def wording_for(tag: str) -> Wording:
    return _WORDINGS.get(subtags(tag)[0], Unlisted)(tag)
