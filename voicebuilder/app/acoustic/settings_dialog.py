"""The settings of a build, for those who want to change them."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QDoubleSpinBox,
    QGridLayout,
    QLayout,
    QSpinBox,
    QWidget,
)

from voicebuilder.app import file_dialogs
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import Status, button, caption, column, frame, row
from voicebuilder.app.workers import run_in_background
from voicebuilder.phrases import count
from voicebuilder_core import BuildSettings, SettingsError
from voicebuilder_core.facade.building import (
    AUTO_BASE,
    ESTIMATIONS,
    F0_LIMITS_HZ,
    MDL_FACTOR_RANGE,
    NO_BASE,
    ORDER_RANGE,
    VOICE_RATES,
    open_bases,
    read_ids,
)
from voicebuilder_core.facade.speaking import method_names, method_title

_ESTIMATION_TITLES = {
    "baum-welch": "Weigh every possible timing (Baum-Welch)",
    "viterbi": "Use the best timing alone (Viterbi)",
}
_PHONE_TITLES = {
    "auto": "The labels if there are any, or else the text",
    "text": "The text, by its language's rules",
    "letters": "The text's letters",
    "labels": "The labels",
}
_BASE_TITLES = {AUTO_BASE: "Those that come with Voicebuilder", NO_BASE: "None"}
_USUAL_F0_HZ = (60.0, 500.0)
_Buttons = QDialogButtonBox.StandardButton


class SettingsDialog(QDialog):
    chosen = Signal(object)

    def __init__(
        self,
        settings: BuildSettings,
        last_f0_range_hz: tuple[float, float] | None,
        parent: QWidget | None = None,
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle("Expert settings")
        self._before, self._last_f0_range_hz = settings, last_f0_range_hz
        self._make_fields()
        self._grid = QGridLayout()
        self._grid.setHorizontalSpacing(18)
        self._grid.setVerticalSpacing(3)
        self._grid.setColumnStretch(1, 1)
        self._add_rows()
        self.status = Status()
        buttons = QDialogButtonBox(_Buttons.Ok | _Buttons.Cancel | _Buttons.RestoreDefaults)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        buttons.button(_Buttons.RestoreDefaults).clicked.connect(self._show_defaults)
        self.setLayout(column(self._grid, self.status, buttons, margin=16))
        self.setMinimumWidth(760)
        self.resize(760, self.heightForWidth(760))
        self._show(settings)

    def settings(self) -> BuildSettings:
        f0_range_hz = (self.lowest_f0.value(), self.highest_f0.value())
        methods = tuple(name for name, box in self.methods.items() if box.isChecked())
        if not methods:
            raise SettingsError("No method is ticked. Tick at least one.")
        return replace(
            self._before,
            methods=methods,
            phones=self.phones.currentData(),
            estimation=self.estimation.currentData(),
            highest_rate=self.rate.currentData(),
            f0_range_hz=None if self.find_f0.isChecked() else f0_range_hz,
            order=self.order.value(),
            mdl_factor=None if self.find_mdl.isChecked() else self.mdl.value(),
            test_ids=self._test_ids,
            base=self.base.currentData(),
        )

    def accept(self) -> None:
        try:
            settings = self.settings()
        except SettingsError as error:
            self.status.complain(str(error))
            return
        self.chosen.emit(settings)
        super().accept()

    def read_test_ids(self, path: Path) -> None:
        run_in_background(
            lambda _: tuple(sorted(read_ids(path))),
            on_result=self._show_test_ids,
            on_error=self.status.complain,
            parent=self,
        )

    def try_base(self, path: Path) -> None:
        """Take it as the base, unless it cannot serve."""
        settings = replace(self._before, base=str(path))
        run_in_background(
            lambda _: open_bases(settings),
            on_result=lambda _: self._show_base(settings.base),
            on_error=self.status.complain,
            parent=self,
        )

    def _make_fields(self) -> None:
        self.base = QComboBox()
        for base, title in _BASE_TITLES.items():
            self.base.addItem(title, base)
        self._choose_base = button("Choose a voice…", self._ask_base)
        self.methods = {name: QCheckBox(method_title(name)) for name in method_names()}
        self.phones, self.estimation, self.rate = QComboBox(), QComboBox(), QComboBox()
        for source, title in _PHONE_TITLES.items():
            self.phones.addItem(title, source)
        for name in ESTIMATIONS:
            self.estimation.addItem(_ESTIMATION_TITLES.get(name, name), name)
        for rate in sorted({*VOICE_RATES, self._before.highest_rate}):
            self.rate.addItem(f"{rate / 1000:g} kHz", rate)
        self.find_f0 = QCheckBox("Find it from the recordings")
        self.lowest_f0, self.highest_f0 = (
            QDoubleSpinBox(decimals=0, suffix=" Hz") for _ in range(2)
        )
        for box, title in ((self.lowest_f0, "Lowest pitch"), (self.highest_f0, "Highest pitch")):
            box.setAccessibleName(title)
            box.setRange(*F0_LIMITS_HZ)
            self.find_f0.toggled.connect(box.setDisabled)
        self.order = QSpinBox()
        self.order.setRange(*ORDER_RANGE)
        self.find_mdl = QCheckBox("Let the build choose it")
        self.mdl = QDoubleSpinBox(singleStep=0.1)
        self.mdl.setAccessibleName("MDL factor")
        self.mdl.setRange(*MDL_FACTOR_RANGE)
        self.find_mdl.toggled.connect(self.mdl.setDisabled)
        self.test_count = caption()
        self._choose_ids = button("Choose a list…", self._ask_test_ids)
        self._clear_ids = button("Clear", lambda: self._show_test_ids(()))
        for each in (self._choose_base, self._choose_ids, self._clear_ids):
            each.setAutoDefault(False)

    def _add_rows(self) -> None:
        used = "Change it if the voice jumps by octaves or turns hoarse."
        if self._last_f0_range_hz:
            used += " The last build used {:.0f} to {:.0f} Hz.".format(*self._last_f0_range_hz)
        boxes = list(self.methods.values())
        methods = frame(row(column(*boxes[:2]), column(*boxes[2:]), spacing=16))
        self._add("Methods", "Each is a way to speak, and adds build time.", methods)
        self._add(
            "Base voice",
            "It teaches a voice with under half an hour of speech what the recordings lack.",
            self.base,
            self._choose_base,
        )
        self._add("Sounds (phones)", "What tells which sounds a recording holds.", self.phones)
        self._add("Training", "How the model learns where each sound lies.", self.estimation)
        self._add(
            "Highest sample rate",
            "The voice gets the best rate that the recordings support, up to this.",
            self.rate,
        )
        self._add(
            "Pitch range (F0)",
            used,
            self.find_f0,
            row(self.lowest_f0, caption("to"), self.highest_f0),
        )
        self._add(
            "Spectral detail (order)",
            "The order of the mel-cepstrum. Higher keeps finer detail, in a larger voice.",
            self.order,
        )
        self._add(
            "Tree size (MDL factor)",
            "Larger gives smaller decision trees: a steadier but duller voice.",
            self.find_mdl,
            self.mdl,
        )
        self._add(
            "Test recordings",
            "A text file with one recording's name a line. They only measure accuracy.",
            self._choose_ids,
            self._clear_ids,
            self.test_count,
        )

    def _add(self, title: str, explanation: str, *fields: QWidget | QLayout) -> None:
        line, label = self._grid.rowCount(), caption(title)
        if isinstance(fields[0], QComboBox | QSpinBox):
            fields[0].setAccessibleName(title)
        note = plain_label(explanation, "muted")
        note.setContentsMargins(0, 0, 0, 9)
        self._grid.addWidget(label, line, 0)
        self._grid.addLayout(row(*fields, None, spacing=12), line, 1)
        self._grid.addWidget(note, line + 1, 1)

    def _show_defaults(self) -> None:
        self._show(BuildSettings())

    def _show(self, settings: BuildSettings) -> None:
        for name, box in self.methods.items():
            box.setChecked(name in settings.methods)
        self.phones.setCurrentIndex(self.phones.findData(settings.phones))
        self.estimation.setCurrentIndex(self.estimation.findData(settings.estimation))
        self.rate.setCurrentIndex(self.rate.findData(settings.highest_rate))
        self.find_f0.setChecked(settings.f0_range_hz is None)
        lowest, highest = settings.f0_range_hz or self._last_f0_range_hz or _USUAL_F0_HZ
        self.lowest_f0.setValue(lowest)
        self.highest_f0.setValue(highest)
        self.order.setValue(settings.order)
        self.find_mdl.setChecked(settings.mdl_factor is None)
        self.mdl.setValue(settings.mdl_factor or 1.0)
        self._show_base(settings.base)
        self._show_test_ids(settings.test_ids)

    def _show_base(self, base: str) -> None:
        if self.base.findData(base) < 0:
            self.base.addItem(Path(base).name, base)
        self.base.setCurrentIndex(self.base.findData(base))
        self.status.say()

    def _ask_base(self) -> None:
        if path := file_dialogs.ask_file(self, "Choose a base voice", file_dialogs.VOICES):
            self.try_base(path)

    def _show_test_ids(self, ids: tuple[str, ...]) -> None:
        self._test_ids = ids
        self.status.say()
        self.test_count.setText(count(len(ids), "recording") if ids else "None")
        self._clear_ids.setEnabled(bool(ids))

    def _ask_test_ids(self) -> None:
        if path := file_dialogs.ask_file(self, "Choose a list of test recordings", "All files (*)"):
            self.read_test_ids(path)
