"""How long the Corpus page holds up the window at 20,000 rows, beside Qt's sorting proxy.

    python -m tests.benchmarks.corpus_page CORPUS

The corpus's recordings are repeated, each with a text of its own.
"""

import gc
import os
import random
import sys
import tempfile
import time
from dataclasses import replace
from pathlib import Path

from PySide6.QtCore import QSortFilterProxyModel, Qt
from PySide6.QtWidgets import QApplication

from voicebuilder.app.builder import Builder
from voicebuilder.app.corpus.page import CorpusPage
from voicebuilder.app.opener import Opener
from voicebuilder.app.session import Session
from voicebuilder.app.theme import apply_theme
from voicebuilder_core import load_corpus
from voicebuilder_core.project.folder import Project

ROWS = 20_000


def enlarged(corpus):
    chance, rows = random.Random(0), []
    words = [word for each in corpus.utterances for word in each.text.split()]
    for number in range(ROWS):
        model = corpus.utterances[number % len(corpus.utterances)]
        text = " ".join(chance.sample(words, len(model.text.split())))
        rows.append(replace(model, id=f"take_{number}", text=text))
    return replace(corpus, utterances=tuple(rows), problems=())


def main():
    os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
    corpus, application = enlarged(load_corpus(sys.argv[1], jobs=1)), QApplication([])
    apply_theme(application)
    gc.disable()  # as in the app
    session = Session()
    builder = Builder(session)
    page = CorpusPage(session, Opener(session, builder), builder)
    page.resize(1090, 690)
    page.show()
    tab, reviewer = page.overview.recordings, page.overview.reviewer
    model, table = tab.model, tab.table

    def measure(name, act):
        """In CPU time, of the window's thread and of the others."""
        own, started = time.thread_time(), time.process_time()
        act()
        page.repaint()
        held = time.thread_time() - own
        while reviewer.busy or tab.preview.loading:
            time.sleep(0.02)
            before = time.thread_time()
            application.processEvents()
            held = max(held, time.thread_time() - before)
        behind = time.process_time() - started - (time.thread_time() - own)
        print(f"{name}: window held {1000 * held:.0f} ms, {behind:.1f} s in the background")

    with tempfile.TemporaryDirectory() as folder:
        session.set_build(Project(Path(folder)), None)
        measure("open", lambda: session.set_corpus(corpus))
        for column in range(model.columnCount()):
            title = model.headerData(column, Qt.Orientation.Horizontal)
            measure(f"sort by {title}", lambda column=column: model.sort(column))
        measure("search", lambda: tab.search.setText("e"))
        measure("scroll", table.scrollToBottom)
        measure("correct", lambda: reviewer.correct(model.rows[0], "Other words."))
        measure("exclude", lambda: reviewer.exclude(model.rows[:1]))
        measure("undo", reviewer.undo)
        proxy = QSortFilterProxyModel()
        proxy.setSourceModel(model)
        measure("QSortFilterProxyModel, sort by Text", lambda: (proxy.rowCount(), proxy.sort(1)))


if __name__ == "__main__":
    main()
