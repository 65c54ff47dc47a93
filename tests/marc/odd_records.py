"""Records of short, shifted and mistyped coded fields."""

from hypothesis import strategies as st

from catalog.marc.record import Field, Record

_CODES = "abcdefgmoqrstu0129 |#-²"
_TAGS = "010 020 022 024 035 041 044 046 050 082 090 111 240 245 260 264 300 338 490 502 856"
_CONTROL = st.builds(
    Field, st.sampled_from(["001", "003", "006", "007", "008"]), st.text(_CODES, max_size=45)
)
_DATA = st.builds(
    Field.of,
    st.sampled_from(_TAGS.split()),
    st.text("01479 ", min_size=2, max_size=2),
    st.lists(st.tuples(st.sampled_from("abcdhuz2"), st.text(_CODES + "()[X.٣", max_size=14))),
)


def odd_records():
    return st.builds(
        lambda kind, fields: Record(f"00000n{kind} a2200000 a 4500", fields),
        st.text("acegjkmopstb0 ", min_size=2, max_size=2),
        st.lists(_CONTROL | _DATA, max_size=8),
    )
