"""Random sheets of the kinds that courses and planners make."""


def _matrix(sheet, top, height, width, names=("Plant", "Shop")):
    """A block of costs with a block of changing cells below. Returns the cells and their cost."""
    costs, below = [], top + height + 2
    for first in (top, below):
        for j in range(width):
            sheet.put(first, 1 + j, f"{names[1]} {j}")
        for i in range(height):
            sheet.put(first + 1 + i, 0, f"{names[0]} {i}")
    for i in range(height):
        costs += [sheet.put(top + 1 + i, 1 + j, sheet.rng.randint(1, 40) / 2) for j in range(width)]
    cells = sheet.variables(below + 1, 1, height, width)
    rows = [sheet.put(below + 1 + i, width + 1, sheet.total(cells[i])) for i in range(height)]
    columns = [
        sheet.put(below + 1 + height, 1 + j, sheet.total([line[j] for line in cells]))
        for j in range(width)
    ]
    return cells, rows, columns, sheet.products(costs, [each for line in cells for each in line])


def _numbers(sheet, column, count, least, most, top=50):
    return [sheet.put(top + i, column, sheet.rng.randint(least, most)) for i in range(count)]


def _formulas(sheet, column, sums):
    return [sheet.put(50 + i, column, each) for i, each in enumerate(sums)]


def transportation(sheet):
    rng = sheet.rng
    height, width = rng.randint(2, 4), rng.randint(2, 4)
    cells, rows, columns, cost = _matrix(sheet, 0, height, width)
    sheet.require(rows, "<=", _numbers(sheet, 10, height, 20, 60))
    sheet.require(columns, rng.choice(["=", ">=", "<="]), _numbers(sheet, 12, width, 5, 25))
    if rng.random() < 0.3:
        sheet.require(rows, ">=", 4)
    if rng.random() < 0.4:
        sheet.require(cells[0], "<=", rng.choice([0, 7.5, 12]))
    if rng.random() < 0.3:
        sheet.require(_formulas(sheet, 14, [rows[0] + rows[1]]), "<=", 55)
    if rng.random() < 0.3:
        sheet.require_integers([each for line in cells for each in line], "int")
    sheet.finish(cost, maximise=rng.random() < 0.3)


def assignment(sheet):
    height = sheet.rng.randint(2, 4)
    cells, rows, columns, cost = _matrix(sheet, 0, height, height + sheet.rng.randint(0, 1))
    sheet.require(rows, "=", 1)
    sheet.require(columns, "<=", 1)
    sheet.require_integers([each for line in cells for each in line], "bin")
    sheet.finish(cost, maximise=sheet.rng.random() < 0.5)


def two_stages(sheet):
    """Depots between plants and shops, which may have capacities, losses or costs of opening."""
    rng, kind = sheet.rng, sheet.rng.choice(["plain", "capacity", "loss", "opening"])
    _, made, received, inbound = _matrix(sheet, 0, 2, 3, ("Plant", "Depot"))
    _, sent, sold, outbound = _matrix(sheet, 12, 3, 3, ("Depot", "Shop"))
    sheet.require(made, "<=", _numbers(sheet, 10, 2, 30, 60))
    sheet.require(sold, ">=", _numbers(sheet, 12, 3, 5, 25))
    if kind == "loss":
        received = _formulas(sheet, 14, [each * rng.choice([0.8, 0.9]) for each in received])
    sheet.require(received, "=", sent)
    limits, through = _numbers(sheet, 16, 3, 20, 50), rng.choice([received, sent])
    if kind == "opening":
        switches = [line[0] for line in sheet.variables(50, 18, 3)]
        sheet.require_integers(switches, "bin")
        limits = _formulas(sheet, 20, [y * m for y, m in zip(switches, limits, strict=True)])
        outbound += sheet.products(_numbers(sheet, 22, 3, 0, 200), switches)
    if kind != "plain":
        sheet.require(through, "<=", limits)
    sheet.finish(inbound + outbound)


def plants_to_open(sheet):
    rng, kind = sheet.rng, sheet.rng.choice(["total", "each", "both", "expansion", "forced"])
    cells, rows, columns, cost = _matrix(sheet, 0, 3, 3)
    sheet.require(columns, "=", _numbers(sheet, 12, 3, 5, 25))
    switches = [line[0] for line in sheet.variables(50, 18, 3)]
    sheet.require_integers(switches, "bin")
    limits = [y * m for y, m in zip(switches, _numbers(sheet, 16, 3, 20, 60), strict=True)]
    if kind == "expansion":
        limits = [a + b for a, b in zip(limits, _numbers(sheet, 10, 3, 5, 20), strict=True)]
    if kind != "each" and rng.random() < 0.5:
        sheet.require(rows, "<=", _formulas(sheet, 20, limits))
    elif kind != "each":
        spare = [limit - row for limit, row in zip(limits, rows, strict=True)]
        sheet.require(_formulas(sheet, 20, spare), ">=", 0)
    if kind in ("each", "both"):
        for i, line in enumerate(cells):
            sheet.require(line, "<=", _formulas(sheet, 24 + i, [switches[i] * 25] * 3))
    if kind == "forced":
        sheet.require(switches[:1], "=", rng.randint(0, 1))
    sheet.finish(cost + sheet.products(_numbers(sheet, 22, 3, 0, 200), switches))


def machine_hours(sheet):
    """Each job takes its own number of hours on each machine."""
    cells, _, jobs, cost = _matrix(sheet, 0, 2, 4, ("Machine", "Job"))
    hours = [[sheet.put(30 + i, j, sheet.rng.randint(2, 9)) for j in range(4)] for i in range(2)]
    sheet.require(jobs, "=", 1)
    sheet.require(_formulas(sheet, 10, map(sheet.products, hours, cells)), "<=", 14)
    if sheet.rng.random() < 0.5:
        sheet.require_integers([*cells[0], *cells[1]], "bin")
    sheet.finish(cost)


def two_products(sheet):
    """Two products share the capacity of each route."""
    blocks = [_matrix(sheet, top, 2, 3) for top in (0, 12)]
    for index, (_, rows, columns, _) in enumerate(blocks):
        sheet.require(rows, "<=", _numbers(sheet, 10 + index, 2, 20, 40))
        sheet.require(columns, "=", _numbers(sheet, 13 + index, 3, 5, 15))
    first, second = ([each for line in block[0] for each in line] for block in blocks)
    loads = _formulas(sheet, 16, [a + b for a, b in zip(first, second, strict=True)])
    sheet.require(loads, "<=", _numbers(sheet, 18, 6, 8, 20))
    sheet.finish(blocks[0][3] + blocks[1][3])


def arc_list(sheet):
    rng, kind = sheet.rng, sheet.rng.choice(["cost", "path", "flow", "both ways"])
    names = rng.choice([[1, 2, 3, 4, 5], ["Ayr", "Bath", "Cork", "Derby", "Ely"]])
    pairs = [(i, i + 1) for i in range(4)] + [rng.sample(range(5), 2) for _ in range(6)]
    tails, heads = (
        [sheet.put(1 + k, end, names[pair[end]]) for k, pair in enumerate(pairs)] for end in (0, 1)
    )
    costs, limits = _numbers(sheet, 2, 10, 1, 9, top=1), _numbers(sheet, 3, 10, 5, 20, top=1)
    flows = [line[0] for line in sheet.variables(1, 4, 10)]
    sign, balances = rng.choice([1, -1]), []
    for i, name in enumerate(names):
        node = sheet.put(1 + i, 7, name)
        net = sheet.total_if(tails, node, flows) - sheet.total_if(heads, node, flows)
        balances.append(sheet.put(1 + i, 8, net * sign))
    amount = 1 if kind == "path" else rng.randint(3, 12)
    if kind == "path":
        sheet.require_integers(flows, "bin")
    else:
        sheet.require(flows, "<=", limits)
    if kind == "both ways":
        sheet.settings["neg"] = 2
        sheet.require(flows, ">=", _formulas(sheet, 12, [each * -1 for each in limits]))
    if kind == "flow":
        sheet.require(balances[1:-1], "=", 0)
        sheet.finish(balances[0] * sign, maximise=True)
    else:
        amounts = [amount * sign, 0, 0, 0, -amount * sign]
        sheet.require(balances, "=", [sheet.put(1 + i, 10, b) for i, b in enumerate(amounts)])
        sheet.finish(sheet.products(costs, flows))


def stock(sheet):
    """Production over several months. The stock is a formula or a changing cell."""
    rng, months = sheet.rng, sheet.rng.randint(3, 5)
    for month in range(months):
        sheet.put(1 + month, 0, f"Month {month + 1}")
    made = sheet.variables(1, 1, months, 2)
    demands, kept = _numbers(sheet, 3, months, 10, 40, top=1), rng.choice([1, 1, 0.9])
    held = [line[0] for line in sheet.variables(1, 6, months)] if rng.random() < 0.4 else []
    last, stocks = sheet.put(0, 4, rng.randint(0, 15)), []
    for month, (regular, overtime) in enumerate(made):
        stocks.append(sheet.put(1 + month, 4, last * kept + regular + overtime - demands[month]))
        last = held[month] if held else stocks[-1]
    sheet.require(stocks, "=" if held else ">=", held or 0)
    if rng.random() < 0.5:
        sheet.require(held or stocks, "<=", 20)
    sheet.require([line[0] for line in made], "<=", 25)
    if kept == 1 and rng.random() < 0.3:
        sheet.require_integers([each for line in made for each in line], "int")
    regular, overtime = (
        sheet.products(_numbers(sheet, 10 + k, months, 5 + 9 * k, 20, top=1), [m[k] for m in made])
        for k in (0, 1)
    )
    sheet.finish(regular + overtime + sheet.total(held or stocks) * 1.5)


def any_matrix(sheet):
    """Random coefficients, which are often no network. It must then be refused."""
    rng, count = sheet.rng, sheet.rng.randint(2, 6)
    cells = [line[0] for line in sheet.variables(1, 0, count)]
    sheet.require(cells, "<=", rng.choice([9, 9.5]))
    if rng.random() < 0.2:
        sheet.settings["neg"] = 2
        sheet.require(cells, ">=", -3)
    if rng.random() < 0.6:
        sheet.require_integers(
            cells[: rng.choice([1, 2, count])], rng.choice(["int", "bin", "bin"])
        )
    for k in range(rng.randint(1, 4)):
        numbers = [
            sheet.put(1 + i, 2 + k, rng.choice([0, 0, 0, 1, 1, 1, -1, 2, -6])) for i in range(count)
        ]
        left = sheet.products(numbers, cells) + sheet.put(10, 2 + k, rng.choice([0, 0, 0, 2]))
        relation, limit = rng.choice(["<=", "<=", ">=", "="]), rng.choice([0, 0, 0, 3, 4.5])
        sheet.require([sheet.put(12, 2 + k, left)], relation, limit)
    sheet.finish(sheet.products(_numbers(sheet, 8, count, -5, 5, top=1), cells), rng.random() < 0.3)


NETWORKS = (
    transportation,
    assignment,
    two_stages,
    plants_to_open,
    machine_hours,
    two_products,
    arc_list,
    stock,
)
