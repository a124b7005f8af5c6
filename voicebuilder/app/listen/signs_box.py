"""The choice of how markup and punctuation are read."""

from PySide6.QtWidgets import QComboBox

from voicebuilder_core.facade.speaking import TextOptions

_CHOICES = {
    "As a person would": TextOptions(),
    "Each line by itself": TextOptions(lines=True),
    "Without emoji": TextOptions(emoji=False),
    "Markdown and HTML as text": TextOptions(markdown=False),
    "Naming some punctuation": TextOptions(punctuation="some"),
    "Naming most punctuation": TextOptions(punctuation="most"),
    "Naming all punctuation": TextOptions(punctuation="all"),
    "Letter by letter": TextOptions(spell=True, capitals=True),
}


class SignsBox(QComboBox):
    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName("How the text is read")
        self.addItems(list(_CHOICES))

    @property
    def options(self) -> TextOptions:
        return _CHOICES[self.currentText()]
