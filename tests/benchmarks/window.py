"""The window on large networks: frames, stalls, live solving, memory and launch.

A frame is the time from an input to the end of its repaint. The baseline has a QGraphicsScene item
for each arc and node. Stalls are the gaps between the ticks of a 1 ms timer.
"""

import os
import random
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
from PySide6.QtCore import QEventLoop, QPointF, QSettings, Qt, QTimer
from PySide6.QtGui import QPen
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QGraphicsScene, QGraphicsView

from netflow_gui import save
from netflow_gui.layout.spring import spring
from netflow_gui.model import edits
from netflow_gui.ui.app.main_window import MainWindow
from netflow_gui.ui.common.background import Background
from tests.benchmarks import families

FRAMES = 40
FRESH = """
import os, sys
from PySide6.QtCore import QTimer
from netflow_gui.ui.app import main as start, main_window
shown = main_window.MainWindow.show
def show(self):
    shown(self)
    def look():
        if self.document.name != "Untitled" and len(sys.argv) > 1 and not self.session.is_active:
            self.session.solve()
        if self.document.name != "Untitled" and (len(sys.argv) == 1 or self.session.result):
            self.repaint()
            if self.canvas.is_sharp:
                print(open("/proc/self/status").read().split("VmHWM:")[1].split()[0], flush=True)
                os._exit(0)
    QTimer(self, interval=5, timeout=look).start()
main_window.MainWindow.show = show
start.main()
"""


def longest_stall(begin, is_done):
    """Return the longest gap between timer ticks, in ms, once earlier work has finished."""
    QTest.qWait(300)
    loop, timer = QEventLoop(), QTimer(interval=1, timerType=Qt.TimerType.PreciseTimer)
    ticks = [time.perf_counter()]

    def tick():
        ticks.append(time.perf_counter())
        if len(ticks) > 5 and is_done():
            loop.quit()

    timer.timeout.connect(tick)
    timer.start()
    QTimer.singleShot(0, begin)
    loop.exec()
    timer.stop()
    return 1000 * np.diff(ticks).max()


def median_frame(widget, act, frames=FRAMES, is_done=lambda: True):
    times = []
    for frame in range(frames):
        start = time.perf_counter()
        act(frame)
        widget.update()
        QApplication.processEvents()
        while not is_done():
            QApplication.processEvents()
        times.append(1000 * (time.perf_counter() - start))
    return statistics.median(times)


def baseline(network, size):
    scene, points, pen = QGraphicsScene(), network.node_table.points, QPen(Qt.GlobalColor.gray, 0)
    # Its index takes minutes to build for long arcs, and is of no use with everything in view.
    scene.setItemIndexMethod(QGraphicsScene.ItemIndexMethod.NoIndex)
    for a, b in zip(points[network.arc_table.tail], points[network.arc_table.head], strict=True):
        scene.addLine(a.real, a.imag, b.real, b.imag, pen)
    for z in points:
        scene.addEllipse(z.real - 20, z.imag - 20, 40, 40, pen)
    view = QGraphicsView(scene)
    view.resize(size)
    view.show()
    view.fitInView(scene.sceneRect(), Qt.AspectRatioMode.KeepAspectRatio)
    longest_stall(lambda: None, lambda: True)
    frame = median_frame(view.viewport(), lambda n: view.scale(*[1.03 ** (-1) ** n] * 2), 7)
    view.close()
    return frame


def measures(window, path):
    canvas, session, document = window.canvas, window.session, window.document

    workers = window.findChildren(Background)

    def is_idle():
        return canvas.is_sharp and not any(each.is_busy for each in workers)

    def pan(frame):
        canvas.pan_by(QPointF(9, 4) * (1 if frame < FRAMES / 2 else -1))

    def zoom(frame):
        canvas.zoom_by(1.04 if frame < FRAMES / 2 else 1 / 1.04)

    def drag(frame):
        place = document.committed.node_table.positions[:1] + 30 * frame
        document.preview(edits.move_nodes(document.committed, [0], place))

    def edit(_frame):
        arc = rng.choice(session.result.solution.flows.nonzero().tolist())
        cost = 2 * document.network.arc_table.cost[arc]
        document.apply("Edit", lambda network: edits.set_arcs(network, [arc], cost=cost))

    found, rng = {}, random.Random(0)
    found["Stall: open"] = longest_stall(lambda: window.open_controller.open(path), is_idle)
    found["Stall: lay out"] = longest_stall(lambda: window.editing.lay_out(spring), is_idle)
    found["Stall: solve"] = longest_stall(session.solve, is_idle)
    found["Pan"], found["Zoom"] = median_frame(canvas, pan), median_frame(canvas, zoom)
    found["Zoom until sharp"] = median_frame(canvas, zoom, 5, is_idle)
    found["Drag a node"] = median_frame(canvas, drag)
    document.cancel_preview()
    canvas.zoom_by(0.7 / canvas.viewport.zoom)
    found["Pan, close up"] = median_frame(canvas, pan)
    canvas.fit()
    session.set_live(True)
    found["Edit to optimum"] = median_frame(canvas, edit, 15, is_idle)
    session.set_live(False)
    session.stop()
    player = session.player
    longest_stall(session.animate, lambda: player.last > 50 * FRAMES or player.is_complete)
    session.controller.stop()
    found["Animate"] = median_frame(canvas, lambda frame: player.seek(50 * frame % player.last))
    session.stop()
    document.undo_stack.setClean()
    save(document.network, project := path.with_suffix(".netflow"))
    found["Stall: open as a project"] = longest_stall(
        lambda: window.open_controller.open(project), is_idle
    )
    found["Stall: save"] = longest_stall(window.save_controller.save, is_idle)
    found["Baseline: zoom"] = baseline(document.network, canvas.size())
    return found


def fresh_process(folder, *arguments):
    """The seconds until the window is drawn, and the peak memory in MB."""
    start, environment = (
        time.perf_counter(),
        os.environ | {"XDG_CONFIG_HOME": tempfile.mkdtemp(dir=folder)},
    )
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    with subprocess.Popen(
        [sys.executable, "-c", FRESH, *arguments], stdout=subprocess.PIPE, env=environment
    ) as process:
        kilobytes = int(process.stdout.readline())
        return time.perf_counter() - start, kilobytes / 1000


def main(folder):
    application = QApplication([])
    window = MainWindow(QSettings(f"{folder}/settings.ini", QSettings.Format.IniFormat))
    window.showNormal()
    window.resize(1400, 900)
    application.processEvents()
    columns = {}
    for arcs in map(int, sys.argv[1:] or (1_000, 10_000, 100_000)):
        for family in (families.road, families.netgen):
            save(family(arcs).network("min-cost"), path := Path(folder) / "network.min")
            columns[f"{family.__name__} {arcs:,}"] = measures(window, path)
    window.close()
    print(f"| ms | {' | '.join(columns)} |\n|---|" + "--:|" * len(columns))
    for title in next(iter(columns.values())):
        print(f"| {title} | {' | '.join(f'{each[title]:.0f}' for each in columns.values())} |")
    launch = statistics.median(fresh_process(folder)[0] for _ in range(5))
    megabytes = fresh_process(folder, path)[1]
    print(f"\nLaunch: {launch:.2f} s. The last network open and solved: {megabytes:.0f} MB.")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        main(name)
