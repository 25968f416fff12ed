//! Inputs of any size: sound ones, and the shapes that make a reader work hardest.

pub(crate) struct Reader {
    pub(crate) name: &'static str,
    /// It reads the file `input`.
    pub(crate) command: &'static str,
    /// Each with a part of what mtvctl then says.
    pub(crate) cases: &'static [(Shape, &'static str)],
}

pub(crate) struct Shape {
    pub(crate) name: &'static str,
    /// A start, a part that repeats, and an end. Each repeat has its number in place of `{n}`.
    parts: [&'static str; 3],
}

impl Shape {
    pub(crate) fn filled_to(&self, size: usize) -> Vec<u8> {
        let [start, repeat, end] = self.parts;
        let (mut text, mut number) = (start.to_owned(), 0);
        while text.len() + end.len() < size {
            text += &repeat.replace("{n}", &number.to_string());
            number += 1;
        }
        (text + end).into_bytes()
    }
}

const fn shape(name: &'static str, parts: [&'static str; 3]) -> Shape {
    Shape { name, parts }
}

const NO_HEADER: &str = "no EDID header";
/// These commands read their file before they find that they were given no device.
const READ_WHOLE: &str = "--bus";

#[rustfmt::skip]
pub(crate) const READERS: &[Reader] = &[
    Reader {
        name: "EDID file",
        command: "edid show input",
        cases: &[
            (shape("hex", ["00ffffffffffff00\n", "0123456789abcdef0123456789abcdef\n", ""]), "(EDID"),
            (shape("C array", ["{0, 255, 255, 255, 255, 255, 255, 0, ", "0x2a, ", "}"]), "(EDID"),
            (shape("prose", ["", "Line {n} of a log, with no display in it\n", ""]), NO_HEADER),
            (shape("short lines", ["", "0 1\n", ""]), NO_HEADER),
            (shape("lines that could each start a header", ["", "ff\n", ""]), NO_HEADER),
            (shape("one long line", ["", "ff 1 ", ""]), NO_HEADER),
            (shape("dumps with a long `*`", ["", "0 ff\n*\n8000\n", ""]), NO_HEADER),
        ],
    },
    Reader {
        name: "EDID spec",
        command: "edid build input -o built",
        cases: &[
            (shape("modes", ["manufacturer = 'MTV'\nproduct_code = 1\nname = 'A'\nmodes = [", "'640x480@60',\n", "]"]), "input: "),
            (shape("keys", ["", "key{n} = 1\n", ""]), "unknown field"),
            (shape("a mistake on each line", ["", "a = ?\n", ""]), "line 1: "),
        ],
    },
    Reader {
        name: "Firmware",
        command: "isp verify input",
        cases: &[
            (shape("overlapping Intel HEX", ["", ":1000000000000000000000000000000000000000F0\n", ":00000001FF"]), READ_WHOLE),
            (shape("overlapping S-records", ["", "S1060000020003F4\n", "S9030000FC"]), READ_WHOLE),
            (shape("short lines", ["", "a\n", ""]), "this is text"),
            (shape("one long line", [":", "00", ""]), "line 1: "),
            (shape("binary", ["", "\x02\x00\x03", ""]), "past the end"),
        ],
    },
    Reader {
        name: "Screen",
        command: "osd show input",
        cases: &[
            (shape("texts", ["", "[[text]]\nrow = 1\ncol = 2\ntext = 'Item {n}'\n", ""]), READ_WHOLE),
            (shape("texts that are all cut off", ["", "[[text]]\nrow = 1\ncol = 29\ntext = 'Item'\n", ""]), "cut off"),
            (shape("one long text", ["[[text]]\nrow = 1\ntext = '", "z", "'"]), "cut off"),
            (shape("a mistake on each line", ["", "[[text\n", ""]), "line 1: "),
        ],
    },
    Reader {
        name: "Map",
        command: "osd show blank.toml --map input",
        cases: &[
            (shape("runs", ["[glyphs]\n1 = [", "'ABCDEFGH',\n", "]"]), READ_WHOLE),
            (shape("one pile of accents", ["[glyphs]\n1 = 'a", "\u{301}\u{316}", "'"]), "past code 255"),
        ],
    },
    Reader {
        name: "Font",
        command: "osd show blank.toml --font input --png picture.png",
        cases: &[
            (shape("comments", ["mtv121-font 1\n", "; A comment\n", "glyph"]), "names no code"),
            (shape("one long heading", ["mtv121-font 1\nglyph", " 1", ""]), "drawn twice"),
        ],
    },
];

pub(crate) const CAPABILITIES: &[Shape] = &[
    shape("controls", ["(vcp(", "10 14(05 0B) ", "))"]),
    shape("malformed entries", ["(", "vcp(x)", ")"]),
    shape("open brackets", ["(vcp", "(", ""]),
];
