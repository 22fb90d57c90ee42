"""Live solving, dragged values, sensitivity and routes."""

from PySide6.QtCore import QPoint

from netflow_gui.model import edits


def texts(table):
    model = table.model()
    columns = range(model.columnCount())
    titles = [
        model.headerData(column, table.horizontalHeader().orientation()) for column in columns
    ]
    rows = range(model.rowCount())
    return {title: [model.index(row, c).data() for row in rows] for c, title in enumerate(titles)}


def number(user, arc, column):
    """A pixel on that number of the arc's label."""
    middle = user.label(arc)
    spots = [middle + QPoint(shift, 0) for shift in range(-20, 21)]
    at = user.canvas.viewport.to_plane
    return next(spot for spot in spots if user.canvas.scene.number_at(at(spot)) == column) + QPoint(
        2, 0
    )


def test_the_optimum_follows_a_dragged_cost_and_the_drag_is_one_step(drawn):
    drawn.press("W")
    assert drawn.session.result.cost == 19
    start = number(drawn, 2, "cost")
    drawn.hold(start, start + QPoint(0, 20))
    assert (drawn.network.arcs[2].cost, drawn.session.result.cost) == (5, 17)
    drawn.release(start + QPoint(0, 50))
    assert (drawn.session.result.flows, drawn.document.undo_stack.count()) == ([2, 2, 3], 1)
    assert "(cost 19): cost −7; the flow differs on 3 arcs" in drawn.message
    assert texts(drawn.window.workspace.arcs)["Change"] == ["−2", "−2", "2"]
    drawn.press("Ctrl+Z")
    assert drawn.session.result.cost == 19


def test_a_bound_dragged_too_far_shows_the_cut_at_once_and_escape_undoes_it(drawn):
    drawn.press("W")
    start = number(drawn, 0, "upper")
    drawn.hold(start, start + QPoint(0, 90))
    assert (drawn.network.arcs[0].upper, drawn.session.result.status) == (0, "infeasible")
    assert sorted(drawn.canvas.scene.figure.crossed) == [0, 2]
    drawn.press("Esc")
    drawn.release(start)
    assert (drawn.session.result.cost, drawn.document.is_modified) == (19, False)


def test_a_dragged_supply_takes_a_demand_with_it(drawn):
    drawn.press("W")
    caption = next(
        text for text in drawn.canvas.scene.texts_in(drawn.canvas.view) if text.node == 0
    )
    drawn.drag(drawn.pixel(caption.centre), drawn.pixel(caption.centre) - QPoint(0, 20))
    assert "the supply differs at mill and shop" in drawn.message
    assert ([node.supply for node in drawn.network.nodes], drawn.session.result.cost) == (
        [7, 0, -7],
        33,
    )


def test_later_answers_are_compared_with_the_pinned_one(drawn):
    drawn.solve()
    drawn.press("P", "L")
    for cost in (8, 9):
        drawn.document.apply(
            "Edit", lambda network, cost=cost: edits.set_arcs(network, [2], cost=cost)
        )
    assert "the pinned answer (cost 19): cost +2." in drawn.message
    drawn.push("Unpin")
    assert "the last answer (cost 20): cost +1." in drawn.message


def test_a_deleted_arc_is_named_and_the_changed_ones_can_be_shown_alone(drawn):
    drawn.document.apply(
        "Add", lambda network: edits.add_arcs(network, [0, 0], [2, 2], cost=[8, 9])
    )
    drawn.solve()
    drawn.press("P", "L")
    drawn.document.apply("Delete", lambda network: edits.delete(network, [], [2]))
    assert "differs on 1 arc; deleted with its flow: mill → shop" in drawn.message
    drawn.choose(drawn.window.workspace.search_bar.filter, "Changed in flow")
    assert drawn.canvas.arc_filter.arcs.tolist() == [False, False, True, False]


def test_sensitivity_in_the_inspector_the_table_and_the_plot(drawn):
    space = drawn.window.workspace
    drawn.solve()
    drawn.click(drawn.label(0))
    drawn.tab(space.tables, "Sensitivity")
    drawn.wait()
    assert "a cost of 5 or less.\nCapacity +1: cost −4." in space.inspector.sensitivity.text()
    assert space.sensitivity.verdict.text().startswith("The optimum is unique. One more unit")
    assert texts(space.sensitivity.table)["Δ cost, upper +1"] == ["−4", "0", "0"]
    drawn.tab(space.details, "Optimum plot")
    drawn.qtbot.waitUntil(lambda: space.optimum.corners.text() == "Breakpoint at 5.")
    drawn.choose(space.optimum.against, "Against its capacity")
    drawn.qtbot.waitUntil(lambda: "It begins at 2." in space.optimum.corners.text())
    assert list(space.optimum.plot.line.getData()[1][:3]) == [27, 19, 15]
    drawn.click(drawn.label(0))
    drawn.press("Del")
    assert not space.inspector.sensitivity.isVisible()


def test_a_picked_route_is_highlighted(drawn):
    space = drawn.window.workspace
    drawn.solve()
    drawn.tab(space.tables, "Routes")
    drawn.wait()
    assert texts(space.routes)["Through"] == ["mill → dock → shop", "mill → shop"]
    drawn.cell(space.routes, 0, 0)
    assert [move.arc for move in drawn.canvas.scene.figure.flowing] == [0, 1]


def test_the_tutorial_as_it_is_written(user):
    for pixel, values in (((150, 300), "mill\t5"), ((450, 120), "dock"), ((750, 300), "shop\t-5")):
        user.double_click(QPoint(*pixel))
        user.type(f"{values}\n")
    for tail, head, values in (
        ("mill", "dock", "0\t4\t1"),
        ("dock", "shop", "0\t10\t2"),
        ("mill", "shop", "0\t3\t7"),
    ):
        user.drag(user.rim(tail), user.node(head))
        user.type(f"{values}\n")
    assert user.solve().flows == [4, 4, 1]
    user.push("What if")
    for arc, column, steps in ((2, "cost", 5), (0, "upper", 3)):
        user.drag(start := number(user, arc, column), start + QPoint(0, 10 * steps))
    assert user.message.startswith("Infeasible")
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.session.result.cost == 19


def test_an_analysis_that_fails_says_why(drawn, monkeypatch):
    def exhausted(*given):
        raise MemoryError

    monkeypatch.setattr(drawn.window.analysis.all_arcs, "_function", exhausted)
    drawn.solve()
    drawn.tab(drawn.window.workspace.tables, "Sensitivity")
    drawn.wait()
    assert "not enough memory" in drawn.window.workspace.sensitivity.verdict.text()
