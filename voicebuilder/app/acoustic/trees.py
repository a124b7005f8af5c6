"""The decision trees: how large each is, and what it asks."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QHeaderView,
    QTableWidget,
    QTableWidgetItem,
    QTreeWidget,
    QTreeWidgetItem,
)

from voicebuilder.app.lazy_view import LazyView
from voicebuilder.app.session import Session
from voicebuilder.app.theme import plain_label
from voicebuilder.app.widgets import column, plain_table
from voicebuilder_core.facade.inspecting import STATES, Trees

_STREAM_TITLES = {
    "spectrum": "Timbre (spectrum)",
    "f0": "Pitch (F0)",
    "aperiodicity": "Breathiness (aperiodicity)",
    "duration": "Timing (duration)",
}
_EXPLANATION = (
    "No corpus holds every sound in every setting, so yes-or-no questions sort the sounds (phones) "
    "into groups that are said alike. There is a tree for each stage (state) of a sound, and each "
    "number counts its groups (leaves). Choose a number to see that tree's questions."
)
_NODE = Qt.ItemDataRole.UserRole
_OPEN_LEVELS = 2


class TreesView(LazyView):
    def __init__(self, session: Session) -> None:
        super().__init__()
        self._session = session
        self._trees: dict[str, Trees] = {}
        self._stream = ""
        self.sizes = QTableWidget(0, STATES + 1)
        plain_table(self.sizes, "Sizes of the trees")
        stages = [f"Stage {number + 1}" for number in range(STATES)]
        self.sizes.setHorizontalHeaderLabels([*stages, "In all"])
        self.sizes.horizontalHeader().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        self.sizes.verticalHeader().show()
        self.sizes.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 10)
        self.sizes.setCornerButtonEnabled(False)
        self.questions = QTreeWidget()
        self.questions.setAccessibleName("Questions of the tree")
        self.questions.header().setStretchLastSection(False)
        self.questions.setHeaderLabels(["", "Groups"])
        self.questions.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        explanation = plain_label(_EXPLANATION, "muted")
        self.setLayout(column(explanation, self.sizes, (self.questions, 1), self.status, margin=12))
        self.sizes.currentCellChanged.connect(self._show_tree)
        self.questions.itemExpanded.connect(self._add_answers)
        session.build_changed.connect(self.invalidate)

    def refresh(self) -> None:
        self.sizes.setRowCount(0)
        if (build := self._session.build) is not None:
            model = build.voice.model().acoustic
            streams = sorted(model.streams, key=[*_STREAM_TITLES, *model.streams].index)
            self.load(
                lambda _: {name: Trees(model, name) for name in streams},
                self._show_sizes,
            )

    def _show_sizes(self, trees: dict[str, Trees]) -> None:
        self._trees, table = trees, self.sizes
        table.setRowCount(len(trees))
        table.setVerticalHeaderLabels([_STREAM_TITLES.get(name, name) for name in trees])
        for line, own in enumerate(trees.values()):
            sizes = [own.leaves_below(root) for root in own.roots]
            for place, size in (*enumerate(sizes), (STATES, sum(sizes))):
                item = QTableWidgetItem(f"{size:,}")
                item.setTextAlignment(Qt.AlignmentFlag.AlignCenter)
                if place == STATES:
                    item.setFlags(Qt.ItemFlag.ItemIsEnabled)
                table.setItem(line, place, item)
            if len(sizes) == 1:
                table.setSpan(line, 0, 1, STATES)
        header_height = table.horizontalHeader().sizeHint().height()
        table.setFixedHeight(header_height + table.verticalHeader().length() + 4)
        table.setCurrentCell(0, STATES // 2)

    def _show_tree(self, line: int, place: int) -> None:
        if place == STATES:
            return
        self.questions.clear()
        if line < 0:
            return
        self._stream = list(self._trees)[line]
        roots = self._trees[self._stream].roots
        stage = f"stage {place + 1} of {STATES}" if len(roots) > 1 else "all stages"
        title = _STREAM_TITLES.get(self._stream, self._stream)
        self.questions.setHeaderLabels([f"{title}, {stage}", "Groups"])
        level = [self._item(roots[min(place, len(roots) - 1)], "")]
        self.questions.addTopLevelItems(level)
        for _ in range(_OPEN_LEVELS):
            for item in level:
                self._add_answers(item)
                item.setExpanded(True)
            level = [child for item in level for n in (0, 1) if (child := item.child(n))]

    def _item(self, node: int, answer: str) -> QTreeWidgetItem:
        trees = self._trees[self._stream]
        fork = trees.fork(node)
        text = as_question(fork.statement) if fork else "one group"
        item = QTreeWidgetItem([answer + text, f"{trees.leaves_below(node):,}"])
        if fork:
            item.setData(0, _NODE, node)
            item.setChildIndicatorPolicy(QTreeWidgetItem.ChildIndicatorPolicy.ShowIndicator)
        return item

    def _add_answers(self, item: QTreeWidgetItem) -> None:
        node = item.data(0, _NODE)
        fork = None if node is None else self._trees[self._stream].fork(node)
        if fork and not item.childCount():
            item.addChildren([self._item(fork.yes, "If yes:  "), self._item(fork.no, "If no:  ")])


def as_question(statement: str) -> str:
    subject, verb, rest = statement.partition(" is ")
    return f"Is {subject} {rest}?" if verb else f"Is it true that {statement}?"
