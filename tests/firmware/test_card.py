import pytest


@pytest.fixture
def card(board, aboard):
    machine, wires = aboard("machine"), board.wiring.pins["card"]
    pins = {name: machine.Pin(wires[name]) for name in ("sck", "mosi", "miso", "cs")}
    return aboard("firmware.drivers.card").Card(machine.SDCard(slot=wires["slot"], **pins))


def test_each_trip_has_a_log_of_its_own(board, card):
    card.add_log("a")
    card.add_log("b")
    card.release()
    card.add_log("c")
    logs = [path.read_text() for path in sorted(board.storage.card.glob("tambak/trip*/log.csv"))]
    assert logs == ["utc,lat,lon,charge,event\na\nb\n", "utc,lat,lon,charge,event\nc\n"]


def test_a_full_or_missing_card_has_no_room_and_asking_leaves_nothing_behind(board, card):
    assert card.has_room()
    board.storage.card_full = True
    assert not card.has_room()
    assert [path.name for path in (board.storage.card / "tambak").iterdir()] == ["format.txt"]
    card.release()
    board.storage.card = None
    assert not card.has_room()


def test_a_lent_card_is_let_go_only_after_its_reader(card):
    card.lend("")
    mounted = [card.release() or card.mounted for _ in range(120)]
    assert mounted[90] and not mounted[-1]
