"""The boat's own MAVLink codec, against pymavlink."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pymavlink.dialects.v20 import ardupilotmega as mavlink

from firmware.link.messages import LAYOUTS


@pytest.fixture
def frames(aboard):
    return aboard("firmware.link.frames")


def station():
    return mavlink.MAVLink(None, 255, 190)


def arming(**options):
    return bytes(station().command_long_encode(1, 1, 400, 0, 1, 0, 0, 0, 0, 0, 0).pack(station(), **options))


ARMING = (76, (255, 190), (1, 0, 0, 0, 0, 0, 0, 400, 1, 1, 0), b"")


def spelt_out(layout):
    """A letter for each number. Text and byte arrays are so many bytes."""
    letters, count = "", ""
    for letter in layout[1:]:
        if letter.isdigit():
            count += letter
        else:
            letters, count = letters + letter.replace("s", "B") * int(count or 1), ""
    return letters


@pytest.mark.parametrize("kind", LAYOUTS)
def test_each_layout_is_the_start_of_the_published_one(kind):
    extra, layout, target = LAYOUTS[kind]
    published = mavlink.mavlink_map[kind]
    assert extra == published.crc_extra
    # The boat fills the nine unused cell voltages as one run of bytes.
    assert spelt_out(published.unpacker.format).startswith(spelt_out(layout.replace("H18s", "10H")))
    assert target == -1 or published.ordered_fieldnames[target] in ("target_system", "target")


def test_frames_are_byte_for_byte_pymavlinks(frames):
    boat = mavlink.MAVLink(None, 1, 1)
    assert frames.encode(0, 0, (10, 11, 3, 129, 4, 3)) == boat.heartbeat_encode(11, 3, 129, 10, 4).pack(boat)
    assert frames.encode(47, 0, (255, 190, 0, 0)) == boat.mission_ack_encode(255, 190, 0).pack(boat)
    assert frames.encode(46, 0, (0,)) == boat.mission_item_reached_encode(0).pack(boat)


def test_version_one_and_signed_frames_are_read(frames):
    signer = station()
    signer.signing.secret_key, signer.signing.sign_outgoing = bytes(range(32)), True
    signed = bytes(signer.command_long_encode(1, 1, 400, 0, 1, 0, 0, 0, 0, 0, 0).pack(signer))
    assert len(signed) == len(arming()) + 13
    read = frames.Decoder().feed(arming(force_mavlink1=True) + signed + arming())
    assert read == [ARMING, (*ARMING[:3], signed), ARMING]


def test_no_single_damaged_byte_gets_through(frames):
    for place in range(1, len(arming())):
        damaged = bytearray(arming())
        damaged[place] ^= 0x10
        assert frames.Decoder().feed(bytes(damaged) + bytes(300) + arming()) == [ARMING]


def test_frames_are_found_among_noise_however_they_are_cut(frames):
    @given(st.binary(max_size=200), st.integers(1, 80))
    def check(noise, piece):
        stream, decoder = noise + arming() + noise + arming() + bytes(300), frames.Decoder()
        assert [each for at in range(0, len(stream), piece) for each in decoder.feed(stream[at : at + piece])] == [
            ARMING
        ] * 2

    check()


def test_a_frame_that_was_cut_off_gives_way_once_the_radio_falls_silent(frames):
    decoder, long_frame = frames.Decoder(), bytes(frames.encode(110, 0, (0, 1, 1, b"x" * 251)))
    assert decoder.feed(long_frame[:20] + arming()) == []
    assert (decoder.feed(b""), decoder.pending) == ([ARMING], b"")


def test_an_unknown_incompatibility_flag_drops_the_frame(frames):
    assert frames.Decoder().feed(bytes(frames.encode(0, 0, (10, 11, 3, 129, 4, 3), 2)) + arming()) == [ARMING]


def test_a_real_autopilots_log_reads_as_pymavlink_reads_it(frames, shared):
    log = (shared / "link/samples/logs/ardurover_sitl.tlog").read_bytes()
    parser, stream, at = mavlink.MAVLink(None), b"", 0
    while at + 11 < len(log):
        size = log[at + 9] + (12 + 13 * (log[at + 10] & 1) if log[at + 8] == 0xFD else 8)
        stream, at = stream + log[at + 8 : at + 8 + size], at + 8 + size
    parser.robust_parsing = True
    expected = [(each.lat, each.lon) for each in parser.parse_buffer(stream) if each.get_msgId() == 33]
    assert len(expected) > 10
    assert [fields[1:3] for kind, _, fields, _ in frames.Decoder().feed(stream) if kind == 33] == expected
