"""The settings of each format."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QFormLayout, QSpinBox, QWidget

from voicebuilder_core.export.device import DEFAULT_PRESET, PRESETS, format_size
from voicebuilder_core.export.exporting import exportable_methods
from voicebuilder_core.export.settings import ExportSettings
from voicebuilder_core.methods.registry import method_title
from voicebuilder_core.voice.voice import Voice

DEVICE, HTSVOICE, FESTIVAL = "device", "htsvoice", "festival"

_KB, _MILLION = 1024, 1_000_000
_LARGEST = 1_000_000


class Options(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.method, self.preset = QComboBox(), QComboBox()
        self.flash, self.ram, self.speed = map(self._amount, (" KB", " KB", " MIPS"))
        self.flash.setToolTip("For the voice and the code that speaks it")
        self.ram.setToolTip("For the work buffer and the stack")
        self.speed.setToolTip("Million instructions for each second of speech, on a Cortex-M4F")
        self.text = QCheckBox("Read English text (needs a dictionary)")
        self.c_array = QCheckBox("Also write the voice as a C array")
        self.gv = QCheckBox("Keep it lively (global variance)")
        self.text.setChecked(True)
        self.gv.setChecked(True)
        for name, budget in PRESETS.items():
            sizes = f"{format_size(budget.flash_bytes)}, {format_size(budget.ram_bytes)}"
            self.preset.addItem(f"{name.capitalize()} ({sizes})", name)
        self.preset.setPlaceholderText("Your own budget")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        titled = {
            "Method": self.method,
            "Device": self.preset,
            "Flash to spare": self.flash,
            "RAM to spare": self.ram,
            "Speed to spare": self.speed,
        }
        for title, widget in titled.items():
            widget.setAccessibleName(title)
            self._form.addRow(title, widget)
        for box in (self.text, self.c_array, self.gv):
            self._form.addRow(box)
            box.toggled.connect(self.changed)
        self.method.activated.connect(self.changed)
        self.preset.activated.connect(self._take_preset)
        self.preset.setCurrentIndex(self.preset.findData(DEFAULT_PRESET))
        self._take_preset()

    def show_voice(self, voice: Voice | None) -> None:
        methods = exportable_methods(voice) if voice else []
        if methods != [self.method.itemData(n) for n in range(self.method.count())]:
            self.method.clear()
            for method in methods:
                self.method.addItem(method_title(method), method)
        self.text.setEnabled(bool(voice and voice.reads_english and not voice.labels_only))

    def show_kind(self, kind: str) -> None:
        for widget in (self.preset, self.flash, self.ram, self.speed, self.text, self.c_array):
            self._form.setRowVisible(widget, kind == DEVICE)
        self._form.setRowVisible(self.gv, kind != DEVICE)

    def settings(self, kind: str) -> ExportSettings:
        method = self.method.currentData()
        if kind != DEVICE:
            return ExportSettings(method=method, festival=kind == FESTIVAL, gv=self.gv.isChecked())
        flash, ram, speed = self._budget()
        return ExportSettings(
            "device",
            method=method,
            flash_bytes=flash,
            ram_bytes=ram,
            instructions_per_second=speed,
            text=self.text.isChecked(),
            c_array=self.c_array.isChecked(),
        )

    def _amount(self, unit: str) -> QSpinBox:
        box = QSpinBox(suffix=unit, minimum=1, maximum=_LARGEST)
        box.valueChanged.connect(self._budget_changed)
        return box

    def _budget(self) -> tuple[int, int, int]:
        return self.flash.value() * _KB, self.ram.value() * _KB, self.speed.value() * _MILLION

    def _take_preset(self) -> None:
        if budget := PRESETS.get(self.preset.currentData()):
            self.flash.setValue(budget.flash_bytes // _KB)
            self.ram.setValue(budget.ram_bytes // _KB)
            self.speed.setValue(budget.instructions_per_second // _MILLION)

    def _budget_changed(self) -> None:
        names = {
            (own.flash_bytes, own.ram_bytes, own.instructions_per_second): name
            for name, own in PRESETS.items()
        }
        self.preset.setCurrentIndex(self.preset.findData(names.get(self._budget(), "")))
        self.changed.emit()
