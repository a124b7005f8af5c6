"""The method, and a control for each setting that some format declares."""

from typing import Any

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from voicebuilder.app.theme import plain_tooltip
from voicebuilder_core import Voice
from voicebuilder_core.facade.exporting import (
    FORMATS,
    Amount,
    Choice,
    ExportFormat,
    ExportRequest,
    Option,
    Switch,
    checked_values,
)
from voicebuilder_core.facade.speaking import method_title

_MOST_STEPS = 1_000_000


class _SwitchBox(QCheckBox):
    changed = Signal()

    def __init__(self, option: Switch) -> None:
        super().__init__(option.title)
        self.setChecked(option.default)
        self.toggled.connect(self.changed)

    def setting(self) -> bool:
        return self.isChecked()


class _AmountBox(QSpinBox):
    changed = Signal()

    def __init__(self, option: Amount) -> None:
        super().__init__(suffix=f" {option.unit.symbol}", minimum=1, maximum=_MOST_STEPS)
        self._step = option.unit.size
        self.show_setting(option.default or self._step)
        self.setToolTip(plain_tooltip(option.help[:1].upper() + option.help[1:]))
        self.valueChanged.connect(self.changed)

    def setting(self) -> int:
        return self.value() * self._step

    def show_setting(self, amount: int) -> None:
        self.setValue(amount // self._step)


class _ChoiceBox(QComboBox):
    """A preset fills in its amounts, and stays chosen for as long as they agree with it."""

    changed = Signal()

    def __init__(self, option: Choice, amounts: dict[str, _AmountBox]) -> None:
        super().__init__(placeholderText="Your own")
        self._option = option
        self._amounts = amounts
        for name, title in option.titles.items():
            self.addItem(title, name)
        self.setCurrentIndex(self.findData(option.default))
        self._take_preset()
        self.activated.connect(self._take_preset)
        for name in {name for preset in option.presets.values() for name in preset}:
            amounts[name].changed.connect(self._find_preset)

    def setting(self) -> str:
        return self.currentData() or self._option.default

    def _take_preset(self) -> None:
        for name, amount in self._option.presets.get(self.currentData(), {}).items():
            self._amounts[name].show_setting(amount)
        self.changed.emit()

    def _find_preset(self) -> None:
        agreeing = (
            choice
            for choice, preset in self._option.presets.items()
            if all(self._amounts[name].setting() == amount for name, amount in preset.items())
        )
        self.setCurrentIndex(self.findData(next(agreeing, "")))


class Options(QWidget):
    """controls: by the option's name. Formats that share an option share its control."""

    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._voice: Voice | None = None
        self._picked_method: str | None = None
        self._options = {option.name: option for one in FORMATS.values() for option in one.options}
        self.method = QComboBox()
        self.method.setAccessibleName("Method")
        self.method.activated.connect(self._pick_method)
        self.controls = _controls(list(self._options.values()))
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        self._form.addRow("Method", self.method)
        for name, option in self._options.items():
            control = self.controls[name]
            control.setAccessibleName(option.title)
            control.changed.connect(self.changed)
            if isinstance(option, Switch):
                self._form.addRow(control)
            else:
                self._form.addRow(option.title, control)

    def show_voice(self, voice: Voice | None) -> None:
        if not (voice and self._voice and voice.methods == self._voice.methods):
            self._picked_method = None
        self._voice = voice
        for name, option in self._options.items():
            self.controls[name].setEnabled(voice is None or option.matters_for(voice))

    def show_format(self, export_format: ExportFormat) -> None:
        for name, option in self._options.items():
            self._form.setRowVisible(self.controls[name], option in export_format.options)
        methods = self._methods(export_format)
        if methods != [self.method.itemData(row) for row in range(self.method.count())]:
            self.method.clear()
            for method in methods:
                self.method.addItem(method_title(method), method)
        self.method.setCurrentIndex(self.method.findData(self._method_for(export_format)))

    def request(self, export_format: ExportFormat) -> ExportRequest:
        options = export_format.options
        shown: dict[str, Any] = {own.name: self.controls[own.name].setting() for own in options}
        values = checked_values(options, shown)
        return ExportRequest(export_format, values, method=self._method_for(export_format))

    def _methods(self, export_format: ExportFormat) -> list[str]:
        return list(export_format.models(self._voice)) if self._voice else []

    def _method_for(self, export_format: ExportFormat) -> str | None:
        """The one that the user picked if the format can hold it, or else the format's best."""
        methods = self._methods(export_format)
        return self._picked_method if self._picked_method in methods else next(iter(methods), None)

    def _pick_method(self) -> None:
        self._picked_method = self.method.currentData()
        self.changed.emit()


def _controls(options: list[Option]) -> dict[str, _SwitchBox | _AmountBox | _ChoiceBox]:
    amounts = {own.name: _AmountBox(own) for own in options if isinstance(own, Amount)}
    choices = {own.name: _ChoiceBox(own, amounts) for own in options if isinstance(own, Choice)}
    switches = {own.name: _SwitchBox(own) for own in options if isinstance(own, Switch)}
    return {**amounts, **choices, **switches}
