"""What punctuation marks and symbols are called."""

import unicodedata

from voicebuilder_core.text.normalising.tables import tables

# A mark that has no name of its own in a language goes by that of its plain form.
_PLAIN_FORMS = {
    **dict.fromkeys("‘’‚‛ʼ′´", "'"),
    **dict.fromkeys("“”„‟«»‹›″「」『』", '"'),
    **dict.fromkeys("‐‑‒−", "-"),
    **dict.fromkeys("–―", "—"),
    **{"。": ".", "।": ".", "、": ",", "،": ",", "؟": "?", "¿": "?", "¡": "!", "·": "•"},
}


def sign_name(character: str, language: str) -> str | None:
    """The words for a mark, a symbol or the space, in the language of a tag such as "de-AT".

    None for a letter or a digit, and where the language's tables have no name. A token with the
    reading "characters" can still be asked for then: it falls back on the English name.
    """
    own = tables(language)
    for form in (character, unicodedata.normalize("NFKC", character), _PLAIN_FORMS.get(character)):
        if name := own["names"].get(form) or own["signs"].get(form):
            return str(name)
    return None
