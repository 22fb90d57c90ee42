"""How long the window stalls while it opens, solves and animates a file.

    python -m tests.benchmarks.window FILE...

A 1 ms timer runs beside each task, and the gaps between its ticks are the stalls. The last row of
each file records on the window's own thread, to show what the solver thread spares the user.
"""

import sys
import tempfile
import time
from collections import deque
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QSettings, Qt, QTimer
from PySide6.QtWidgets import QApplication

from netflow_gui.model.progress import unmonitored
from netflow_gui.solvers import running
from netflow_gui.solvers.timeline import Timeline, record
from netflow_gui.ui.window import Window


def measure(title, begin, is_done):
    loop, timer = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    ticks = [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if len(ticks) > 20 and is_done(ticks[-1] - ticks[0]):
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, begin)
    loop.exec()
    timer.stop()
    print(f"| {title} | {ticks[-1] - ticks[0]:.2f} s | {1000 * np.diff(ticks).max():.0f} ms |")


def benchmark(window, path):
    solving, player = window.solving, window.solving.player
    print(f"\n| {path.name} | Time | Longest stall |\n|---|--:|--:|")
    measure(
        "Open", lambda: window.opening.open(path), lambda _: not window.opening.background.is_busy
    )
    measure("Solve", solving.solve, lambda _: solving.result)
    solving.stop()
    measure("Animate, while recording", solving.animate, lambda _: player.is_complete)
    player.speed = 64
    measure("Play at 64×", player.play, lambda seconds: seconds > 3)
    measure("Jump to the end", player.jump_to_end, lambda _: player.is_at_end)
    solving.stop()
    player.speed = 1
    run = running.begin(window.document.network, "auto")
    steps = record(run, Timeline(run.method, run.stage), unmonitored)
    measure("Recording without a thread", lambda: deque(steps, maxlen=0), lambda _: True)


def main():
    application = QApplication([])
    with tempfile.TemporaryDirectory() as folder:
        window = Window(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
        window.showNormal()
        window.resize(1400, 900)
        measure("Idle", application.processEvents, lambda seconds: seconds > 0.5)
        for name in sys.argv[1:]:
            benchmark(window, Path(name))
        window.close()


if __name__ == "__main__":
    main()
