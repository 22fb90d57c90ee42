"""Text in a legacy code page is read without being told which."""

import pytest

from netflow_gui import load
from netflow_gui.cli.main import main
from netflow_gui.formats.common.text import decode
from tests.networks import SAMPLES

WESTERN = [
    "Zürich Genève Málaga",
    "Köln Düsseldorf",
    "Córdoba Logroño",
    "Besançon Orléans",
    "Århus Tromsø Malmö",
    "São_Paulo Belém",
    "Café Évry",
    "Gießen München",
]
NAMES = [
    *((page, names) for page in ("mac-roman", "cp1252") for names in WESTERN),
    ("cp1252", "O’Hare L’Aquila"),
    ("cp1252", "Košice Šibenik"),
    ("cp1252", "North–South 5€"),
    ("cp1250", "Łódź Gdańsk Białystok"),
    ("cp1251", "Москва Казань Новосибирск"),
    ("cp932", "東京 大阪 名古屋"),
    ("cp932", "工場A さいたま センター"),
    ("cp949", "서울 부산 대구"),
    ("cp949", "공장1 창고2"),
    ("gbk", "北京 上海 广州"),
    ("gbk", "成都 Zürich Málaga"),
    ("gb18030", "工厂A 仓库B"),
    ("cp950", "台北 高雄 台中"),
    ("cp950", "工廠A 倉庫B"),
]


@pytest.mark.parametrize(("page", "names"), NAMES)
def test_a_few_names_tell_the_code_page(page, names):
    text = "from,to\n" + "".join(f"hub,{name}\n" for name in names.split())
    read, (warning,) = decode(text.encode(page))
    assert read == text
    assert "choose the encoding" in warning


def test_a_table_from_an_old_mac_is_read():
    network = load(SAMPLES / "faults" / "mac-roman.csv")
    assert [node.name for node in network.nodes] == ["Zürich", "Genève", "Málaga"]


@pytest.mark.parametrize("page", ["shift-jis", "gbk", "gb18030", "big5", "euc-kr"])
def test_the_command_line_takes_the_usual_names_of_code_pages(tmp_path, page):
    table, project = tmp_path / "a.csv", tmp_path / "a.netflow"
    table.write_bytes("from,to\n山,川\n".encode(page))
    assert main(["convert", str(table), str(project), "--encoding", page]) == 0
    assert [node.name for node in load(project).nodes] == ["山", "川"]
